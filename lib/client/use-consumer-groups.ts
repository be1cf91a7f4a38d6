import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { GroupsReply, PendingPage, type PendingQuery } from '@/lib/model/consumer-groups';
import type { KeyQuery } from '@/lib/model/keys';
import { api } from './api';

/** Like the key's value, these count as a use of it, so they are read again only when the key is. */
const ON_REQUEST = { staleTime: Infinity, gcTime: 0, retry: false };

export const useConsumerGroups = (cluster: string, query: KeyQuery) =>
  useQuery({
    queryKey: ['key', cluster, query, 'groups'],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/key/groups`, GroupsReply, { query, signal }),
    ...ON_REQUEST,
  });

export const usePendingEntries = (cluster: string, query: PendingQuery) =>
  useQuery({
    queryKey: ['key', cluster, query, 'pending'],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/key/pending`, PendingPage, { query, signal }),
    placeholderData: keepPreviousData,
    ...ON_REQUEST,
  });
