import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Job } from '@/lib/model/job';
import { api } from './api';
import { useJob } from './use-job';

/** Which keys a scan lists: a database's, or only those with a prefix. */
type Scope = [cluster: string, db: number | undefined, prefix: string | undefined];

function start([cluster, db, prefix]: Scope, reuse: boolean) {
  const match = prefix === undefined ? undefined : { prefix };
  return api(`/clusters/${cluster}/scans`, Job, { method: 'POST', body: { db, match, reuse } });
}

/** Starts a fresh scan, which `useScan` then follows. */
export function useRescan(...scope: Scope) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: () => start(scope, false),
    onSuccess: (job) => queries.setQueryData(['scan', ...scope], job),
  });
}

/** Joins the kept scan of a cluster or starts one, and follows it. */
export function useScan(...scope: Scope) {
  const opened = useQuery({
    queryKey: ['scan', ...scope],
    queryFn: () => start(scope, true),
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });
  const followed = useJob(opened.data?.id);
  return { job: followed.data ?? opened.data, error: opened.error, again: useRescan(...scope) };
}
