import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { InsightsReply } from '@/lib/model/insights';
import type { Job } from '@/lib/model/job';
import { NamespacesReply } from '@/lib/model/namespaces';
import { api } from './api';

const FOLLOW_MS = 1000;

// The query keys start with `scan-keys`, which a deletion refreshes.

export const useNamespaces = (scan: Job, prefix: string) =>
  useQuery({
    queryKey: ['scan-keys', scan.id, scan.state, 'namespaces', prefix],
    queryFn: ({ signal }) => api(`/scans/${scan.id}/namespaces`, NamespacesReply, { query: { prefix }, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: scan.state === 'running' && FOLLOW_MS,
  });

export const useInsights = (scan: Job) =>
  useQuery({
    queryKey: ['scan-keys', scan.id, scan.state, 'insights'],
    queryFn: ({ signal }) => api(`/scans/${scan.id}/insights`, InsightsReply, { query: { wait: 'false' }, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state: { data } }) =>
      (scan.state === 'running' || (!!data?.pending && !data.pending.error)) && FOLLOW_MS,
  });
