import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect } from 'react';
import { type CaptureJob, CaptureRisks, LatestCapture, type LogQuery, LogReply } from '@/lib/model/capture';
import { Job } from '@/lib/model/job';
import { api } from './api';
import { onEvent } from './live';

const REFRESH_MS = 1000;
const RISKS_REFRESH_MS = 5000;
const PAGE = 100;

/** A cluster's running capture, else its last one, else null. Notices one that another viewer starts. */
export function useLatestCapture(cluster: string, enabled = true) {
  const queries = useQueryClient();
  const query = useQuery({
    queryKey: ['capture', cluster],
    queryFn: async ({ signal }) =>
      (await api(`/clusters/${cluster}/captures/latest`, LatestCapture, { signal })).capture,
    enabled,
    refetchInterval: ({ state }) => state.data?.state === 'running' && REFRESH_MS,
  });
  const { id, state } = query.data ?? {};
  useEffect(
    () =>
      onEvent('job', (job) => {
        if (job.kind !== 'capture' || job.cluster !== cluster || (job.id === id && job.state === state)) return;
        void queries.invalidateQueries({ queryKey: ['capture', cluster] }, { cancelRefetch: false });
      }),
    [cluster, id, state, queries],
  );
  return query;
}

export const useCaptureRisks = (cluster: string) =>
  useQuery({
    queryKey: ['capture-risks', cluster],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/captures/risks`, CaptureRisks, { signal }),
    refetchInterval: RISKS_REFRESH_MS,
  });

export function useStartCapture(cluster: string) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (seconds: number) => api(`/clusters/${cluster}/captures`, Job, { method: 'POST', body: { seconds } }),
    onSuccess: () => queries.invalidateQueries({ queryKey: ['capture', cluster] }),
  });
}

/** The page of the log that holds row `around`, with a page on each side. */
export function useCaptureLog(capture: CaptureJob, filter: Omit<LogQuery, 'offset' | 'limit'>, around: number) {
  const offset = Math.max(0, Math.floor(around / PAGE) - 1) * PAGE;
  const query = { ...filter, offset, limit: 3 * PAGE };
  return useQuery({
    queryKey: ['capture-log', capture.id, capture.state, query],
    queryFn: async ({ signal }) => ({
      ...(await api(`/clusters/${capture.cluster}/captures/latest/log`, LogReply, { query, signal })),
      offset,
    }),
    placeholderData: keepPreviousData,
    refetchInterval: capture.state === 'running' && REFRESH_MS,
    gcTime: 0,
  });
}
