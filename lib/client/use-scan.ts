import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Job } from '@/lib/model/job';
import { Opening, type OpeningRequest } from '@/lib/model/opening';
import { api } from './api';
import { databasesKey } from './use-databases';
import { useJob } from './use-job';

/** Which keys a scan lists: a database's, or only those that match. */
export type ScanScope = Pick<OpeningRequest, 'db' | 'match'>;

const keyOf = (cluster: string, scope: ScanScope) => ['scan', cluster, scope];

const open = (cluster: string, scope: ScanScope, reuse: boolean) =>
  api(`/clusters/${cluster}/openings`, Opening, { method: 'POST', body: { ...scope, reuse } });

/** Starts a fresh scan, or of a large cache a fresh sample, which `useScan` then follows. */
export function useRescan(cluster: string, scope: ScanScope) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: async () => ({ key: keyOf(cluster, scope), opening: await open(cluster, scope, false) }),
    onSuccess: ({ key, opening }) => {
      queries.setQueryData(key, opening);
      void queries.invalidateQueries({ queryKey: databasesKey(cluster) });
    },
  });
}

/** Lists every key however many there are, so it is only for a control that has stated the cost. */
export function useFullScan(cluster: string) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (scope: ScanScope) => api(`/clusters/${cluster}/scans`, Job, { method: 'POST', body: scope }),
    onSuccess: (scan, scope) =>
      queries.setQueryData<Opening>(keyOf(cluster, scope), (opening) => opening && { ...opening, scan }),
  });
}

/** Joins the kept scan of a cluster, or starts a scan or a sample as its size allows, and follows it. */
export function useScan(cluster: string, scope: ScanScope) {
  const { data: opening, error } = useQuery({
    queryKey: keyOf(cluster, scope),
    queryFn: () => open(cluster, scope, true),
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });
  const followed = useJob(opening?.scan?.id);
  return { opening, job: followed.data ?? opening?.scan, error, again: useRescan(cluster, scope) };
}
