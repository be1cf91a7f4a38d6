import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { DeletionRequest } from '@/lib/model/deletion';
import { Job } from '@/lib/model/job';
import type { FlushRequest } from '@/lib/model/keys';
import { api } from './api';
import { useJob } from './use-job';

/** Starts a job that removes keys and follows it. When it ends, the lists on the page are fetched again. */
function useRemoval<Request>(path: string) {
  const queries = useQueryClient();
  const start = useMutation({ mutationFn: (body: Request) => api(path, Job, { method: 'POST', body }) });
  const followed = useJob(start.data?.id);
  const job = followed.data ?? start.data;
  const ended = job !== undefined && job.state !== 'running';
  useEffect(() => {
    if (ended) for (const list of ['scan-keys', 'databases']) void queries.invalidateQueries({ queryKey: [list] });
  }, [ended, queries]);
  return { start, job, lost: ended ? null : followed.error };
}

export const useDeletion = (cluster: string) => useRemoval<DeletionRequest>(`/clusters/${cluster}/deletions`);

export const useFlush = (cluster: string) => useRemoval<FlushRequest>(`/clusters/${cluster}/flush`);
