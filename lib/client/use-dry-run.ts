import { useQuery } from '@tanstack/react-query';
import { useEffect, useId } from 'react';
import { Job } from '@/lib/model/job';
import { type ApiRequest, api } from './api';
import { useCancelJob, useJob } from './use-job';

/** Runs a dry run once for each request, and follows it. One that nobody waits for any more is cancelled. */
export function useDryRun(path: string, request: ApiRequest) {
  const started = useQuery({
    queryKey: ['dry-run', useId(), path, request],
    // Only an upload is worth breaking off: any other request would leave a job behind whose id is unknown.
    queryFn: (context) =>
      api(path, Job, { ...request, method: 'POST', signal: request.body instanceof Blob ? context.signal : undefined }),
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });
  const id = started.data?.id;
  const followed = useJob(id);
  const { mutate: cancel } = useCancelJob();
  useEffect(() => (id === undefined ? undefined : () => cancel(id)), [id, cancel]);
  return { job: followed.data ?? started.data, error: started.error ?? followed.error, again: started.refetch };
}
