import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type KeyWrite, type MemberWrite, MemberWritten } from '@/lib/model/key-write';
import { Key, type KeyQuery } from '@/lib/model/keys';
import { MemberPage } from '@/lib/model/members';
import { api } from './api';

/** Stays pending until the open key has been read again, so that the next edit starts from the new version. */
function useWrite<Request, Reply>(cluster: string, send: (request: Request) => Promise<Reply>) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: send,
    onSuccess: () => {
      void queries.invalidateQueries({ queryKey: ['scan-keys'] });
      return queries.invalidateQueries({ queryKey: ['key', cluster] });
    },
  });
}

export const useWriteKey = (cluster: string, query: KeyQuery) =>
  useWrite(cluster, (body: KeyWrite) => api(`/clusters/${cluster}/key`, Key, { method: 'PUT', query, body }));

export const useWriteMember = (cluster: string, query: KeyQuery) =>
  useWrite(cluster, (body: MemberWrite) =>
    api(`/clusters/${cluster}/key/members`, MemberWritten, { method: 'POST', query, body }),
  );

export const useMembers = (cluster: string, query: KeyQuery, cursor: string | undefined) =>
  useQuery({
    queryKey: ['key', cluster, query, 'members', cursor],
    queryFn: ({ signal }) =>
      api(`/clusters/${cluster}/key/members`, MemberPage, { query: { ...query, cursor }, signal }),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });

/** Reads the open key again, with its members. */
export function useReadAgain(cluster: string): () => void {
  const queries = useQueryClient();
  return () => void queries.invalidateQueries({ queryKey: ['key', cluster] });
}
