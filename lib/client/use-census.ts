import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect } from 'react';
import { Census, NamespaceHistory } from '@/lib/model/census';
import { Job } from '@/lib/model/job';
import { api } from './api';
import type { Span } from './timeline';
import { useJob } from './use-job';
import { useLiveInterval } from './use-session';

/** A cluster's latest census. Asking costs the cache nothing. */
export const useCensus = (cluster: string) =>
  useQuery({
    queryKey: ['census', cluster],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/census`, Census, { signal }),
    refetchInterval: useLiveInterval(2),
  });

/** Over a span, or the last so many milliseconds up to the census at `takenAt`. Only a new census changes it. */
export const useNamespaceHistory = (cluster: string, period: Span | number, takenAt: number) =>
  useQuery({
    queryKey: ['namespace-history', cluster, period, takenAt],
    queryFn: ({ signal }) => {
      const query = typeof period === 'number' ? { from: Math.max(0, takenAt - period) } : { ...period };
      return api(`/clusters/${cluster}/namespace-history`, NamespaceHistory, { query, signal });
    },
    placeholderData: keepPreviousData,
    gcTime: 0,
  });

/** Takes a census now, and follows it to its end. */
export function useTakeCensus(cluster: string) {
  const queries = useQueryClient();
  const start = useMutation({
    mutationFn: () => api(`/clusters/${cluster}/censuses`, Job, { method: 'POST', body: {} }),
  });
  const followed = useJob(start.data?.id);
  const job = followed.data ?? start.data;
  const endedAt = job?.endedAt;
  useEffect(() => {
    if (endedAt) void queries.invalidateQueries({ queryKey: ['census', cluster] });
  }, [endedAt, cluster, queries]);
  return {
    take: () => start.mutate(),
    busy: start.isPending || (job?.state === 'running' && !followed.error),
    /** Why it did not start. Why it failed is the census's `problem`. */
    refusal: start.error?.message ?? null,
  };
}
