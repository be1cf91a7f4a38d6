import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Job } from '@/lib/model/job';
import { api } from './api';
import { useJob } from './use-job';

/** Joins the kept scan of a cluster or starts one, and follows it. `again` starts a fresh one. */
export function useScan(cluster: string, db: number | undefined, prefix?: string) {
  const queries = useQueryClient();
  const queryKey = ['scan', cluster, db, prefix];
  const match = prefix === undefined ? undefined : { prefix };
  const start = (reuse: boolean) =>
    api(`/clusters/${cluster}/scans`, Job, { method: 'POST', body: { db, match, reuse } });
  const opened = useQuery({ queryKey, queryFn: () => start(true), staleTime: Infinity, gcTime: 0, retry: false });
  const again = useMutation({
    mutationFn: () => start(false),
    onSuccess: (job) => queries.setQueryData(queryKey, job),
  });
  const followed = useJob(opened.data?.id);
  return { job: followed.data ?? opened.data, error: opened.error, again };
}
