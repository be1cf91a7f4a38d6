import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useMemo, useState } from 'react';
import { HistoryReply } from '@/lib/model/history';
import { type Point, unknownMetrics } from '@/lib/model/metrics';
import { api } from './api';
import { onEvent, useLive } from './live';
import { isRolledUp, timelineOf } from './timeline';
import { useSession } from './use-session';

const REFRESH_MS = 60_000;
const LIVE_POINTS = 600;

/** The samples that arrived while the caller was on the page. */
function useLivePoints(cluster: string, node: string | undefined): Point[] {
  const [points, setPoints] = useState<Point[]>([]);
  useEffect(() => {
    setPoints([]);
    return onEvent('sample', ({ time, clusters }) => {
      const found = clusters.find(({ id }) => id === cluster);
      const metrics = node ? found?.nodes.find(({ id }) => id === node)?.metrics : found?.totals;
      const point = { ...(metrics ?? unknownMetrics), time };
      setPoints((held) => [...held.filter((older) => older.time < time).slice(-LIVE_POINTS), point]);
    });
  }, [cluster, node]);
  return points;
}

/** The last `rangeMs` of a cluster or one of its nodes, up to the latest sample. Times are the server's. */
export function useHistory(cluster: string, rangeMs: number, node?: string) {
  const now = useLive((live) => live.sample?.time) ?? 0;
  const paused = useLive((live) => live.paused);
  const pollMs = useSession().data?.pollMs;
  const live = useLivePoints(cluster, node);
  const query = useQuery({
    queryKey: ['history', cluster, node, rangeMs],
    queryFn: ({ signal }) =>
      api(`/clusters/${cluster}/history`, HistoryReply, { query: { from: now - rangeMs, to: now, node }, signal }),
    enabled: now > 0,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state: { data } }) =>
      !paused && (data && pollMs && isRolledUp(data.stepMs, pollMs) ? data.stepMs : REFRESH_MS),
  });
  const { data, refetch } = query;

  // No samples are kept during a pause, so the first one after it asks for those in between.
  const [pausedAt, setPausedAt] = useState<number | null>(null);
  useEffect(() => {
    if (paused) return setPausedAt(now);
    if (pausedAt === null || pausedAt === now) return;
    setPausedAt(null);
    void refetch();
  }, [paused, pausedAt, now, refetch]);

  const timeline = useMemo(
    () => timelineOf(data ?? { points: [], stepMs: 0 }, live, { now, rangeMs, pollMs: pollMs ?? REFRESH_MS }),
    [data, live, now, rangeMs, pollMs],
  );
  return { query, timeline };
}
