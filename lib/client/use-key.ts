import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import type { CopyKind, KeyDestination } from '@/lib/model/key-copy';
import { KeyDetail, type ValueQuery } from '@/lib/model/key-detail';
import { DeletedReply, Key, type KeyQuery } from '@/lib/model/keys';
import { StoredForms, type StoredFormsQuery } from '@/lib/model/stored-forms';
import { api, apiUrl } from './api';

export const useStoredForms = (cluster: string, query: StoredFormsQuery) =>
  useQuery({
    queryKey: ['key', cluster, 'stored-forms', query],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/key/stored-forms`, StoredForms, { query, signal }),
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });

/** Reading a value counts as a use of it on the server, so it is read once, and again only on request. */
export const useKey = (cluster: string, query: ValueQuery) =>
  useQuery({
    queryKey: ['key', cluster, query],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/key`, KeyDetail, { query, signal }),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });

export const rawValueUrl = (cluster: string, query: KeyQuery) => apiUrl(`/clusters/${cluster}/key/raw`, query);

export function useDeleteKey(cluster: string) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (query: KeyQuery) => api(`/clusters/${cluster}/key`, DeletedReply, { method: 'DELETE', query }),
    onSettled: () => void queries.invalidateQueries({ queryKey: ['scan-keys'] }),
  });
}

export function useCopyKey(cluster: string, query: KeyQuery, kind: CopyKind) {
  const queries = useQueryClient();
  const path = `/clusters/${cluster}/key/${kind === 'rename' ? 'renames' : 'copies'}`;
  return useMutation({
    mutationFn: (body: KeyDestination) => api(path, Key, { method: 'POST', query, body }),
    // One that failed may have left a copy.
    onSettled: () => void queries.invalidateQueries({ queryKey: ['scan-keys'] }),
  });
}
