import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect } from 'react';
import { Job } from '@/lib/model/job';
import { api } from './api';
import { onEvent } from './live';

/** Follows a job by its events, and asks now and then in case one was missed. */
export function useJob(id: string | undefined) {
  const queries = useQueryClient();
  useEffect(
    () =>
      onEvent('job', (job) => {
        if (job.id !== id) return;
        // A reply still on its way is older than this event.
        void queries.cancelQueries({ queryKey: ['job', id] }, { revert: false, silent: true });
        queries.setQueryData(['job', id], job);
      }),
    [id, queries],
  );
  return useQuery({
    queryKey: ['job', id],
    queryFn: ({ signal }) => api(`/jobs/${id}`, Job, { signal }),
    enabled: id !== undefined,
    refetchInterval: ({ state }) => state.data?.state === 'running' && 1000,
  });
}

export const useCancelJob = () =>
  useMutation({ mutationFn: (id: string) => api(`/jobs/${id}`, Job, { method: 'DELETE' }) });
