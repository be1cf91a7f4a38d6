import { useMutation, useQueryClient } from '@tanstack/react-query';
import { type KeyWrite, type MemberWrite, MemberWritten } from '@/lib/model/key-write';
import { Key, type KeyQuery } from '@/lib/model/keys';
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

/** Reads the open key again, with its members. */
export function useReadAgain(cluster: string): () => void {
  const queries = useQueryClient();
  return () => void queries.invalidateQueries({ queryKey: ['key', cluster] });
}
