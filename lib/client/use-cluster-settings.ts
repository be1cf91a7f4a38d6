import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { z } from 'zod';
import { type ClusterDraft, ClusterEntriesReply, ClusterEntry } from '@/lib/model/cluster-draft';
import { Trial } from '@/lib/model/trial';
import { api } from './api';

const PATH = '/settings/clusters';
const queryKey = ['cluster-settings'];

export const useClusterEntries = () =>
  useQuery({ queryKey, queryFn: ({ signal }) => api(PATH, ClusterEntriesReply, { signal }) });

export const useTrial = (editing?: string) =>
  useMutation({
    mutationFn: (body: ClusterDraft) => api('/settings/trials', Trial, { method: 'POST', query: { editing }, body }),
  });

export function useSaveCluster(editing?: string) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (body: ClusterDraft) =>
      api(editing ? `${PATH}/${editing}` : PATH, ClusterEntry, { method: editing ? 'PUT' : 'POST', body }),
    onSuccess: () => queries.invalidateQueries({ queryKey }),
  });
}

export function useRemoveCluster() {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (id: string) => api(`${PATH}/${id}`, z.object({}), { method: 'DELETE' }),
    onSuccess: () => queries.invalidateQueries({ queryKey }),
  });
}
