import { useDebouncedCallback } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useMemo, useState } from 'react';
import { HistoryReply } from '@/lib/model/history';
import { type Point, unknownMetrics } from '@/lib/model/metrics';
import { api } from './api';
import { onEvent, useLive } from './live';
import { fitted, isRolledUp, type Span, type Timeline, timelineOf } from './timeline';
import { useSession } from './use-session';

const REFRESH_MS = 60_000;
const LIVE_POINTS = 600;
/** On a longer range a sample moves the lines by less than a pixel, so they are redrawn only when refetched. */
const LONGEST_LIVE_MS = 3_600_000;
const noPoints: Point[] = [];
const noHistory = { points: [], stepMs: 0 };

/** The last so many milliseconds, or a span. With `to` null, it follows the present. */
export type Period = number | { from: number; to: number | null };

const readHistory = (cluster: string, node: string | undefined, { from, to }: Span, signal: AbortSignal) =>
  api(`/clusters/${cluster}/history`, HistoryReply, { query: { from: Math.max(0, from), to, node }, signal });

/** The samples that arrived while the caller was on the page. */
function useLivePoints(cluster: string, node: string | undefined, wanted: boolean): Point[] {
  const [points, setPoints] = useState(noPoints);
  useEffect(() => {
    setPoints(noPoints);
    if (!wanted) return;
    return onEvent('sample', ({ time, clusters }) => {
      const found = clusters.find(({ id }) => id === cluster);
      const metrics = node ? found?.nodes.find(({ id }) => id === node)?.metrics : found?.totals;
      const point = { ...(metrics ?? unknownMetrics), time };
      setPoints((held) => [...held.filter((older) => older.time < time).slice(-LIVE_POINTS), point]);
    });
  }, [cluster, node, wanted]);
  return points;
}

/**
 * Calls back soon after something happened that may have left a mark; once for a burst. History is asked for up to the
 * sample that was drawn last, at `now`, so on a slow machine this waits until that has passed the mark.
 */
function useMarkEvents(cluster: string, wanted: boolean, now: number, onMark: () => void) {
  const soon = useDebouncedCallback(onMark, 1000);
  const [markedAt, setMarkedAt] = useState<number | null>(null);
  useEffect(() => {
    if (markedAt === null || now < markedAt) return;
    setMarkedAt(null);
    soon();
  }, [markedAt, now, soon]);
  useEffect(() => {
    if (!wanted) return;
    const note = (time: number) => setMarkedAt((held) => Math.max(held ?? time, time));
    const stops = [
      onEvent('alert', (alert) => alert.cluster === cluster && note(alert.startedAt)),
      onEvent('job', (job) => job.cluster === cluster && job.endedAt !== null && note(job.endedAt)),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }, [cluster, wanted]);
}

/** The history of a cluster or one of its nodes. Times are the server's. */
export function useHistory(cluster: string, period: Period, node?: string) {
  const now = useLive((live) => live.sample?.time) ?? 0;
  const paused = useLive((live) => live.paused);
  const pollMs = useSession().data?.pollMs ?? REFRESH_MS;
  const slides = typeof period === 'number';
  const isLive = slides && period <= LONGEST_LIVE_MS;
  const live = useLivePoints(cluster, node, isLive);
  const span = slides
    ? { from: now - period, to: now }
    : { from: period.from, to: period.to ?? Math.max(now, period.from + 1) };

  const query = useQuery({
    queryKey: ['history', cluster, node, period],
    queryFn: async ({ signal }) => {
      const reply = await readHistory(cluster, node, span, signal);
      return { ...reply, span, slides, isPast: span.to < now };
    },
    enabled: now > 0,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state: { data } }) => {
      if (paused || data?.isPast) return false;
      if (!data || (isLive && !isRolledUp(data.stepMs, pollMs))) return REFRESH_MS;
      return Math.min(REFRESH_MS, Math.max(data.stepMs, pollMs, 1000));
    },
  });
  const { data, refetch } = query;
  useMarkEvents(cluster, !paused && !data?.isPast, now, refetch);

  // No samples are kept during a pause, so the first one after it asks for those in between.
  const [pausedAt, setPausedAt] = useState<number | null>(null);
  useEffect(() => {
    if (paused) return setPausedAt(now);
    if (pausedAt === null || pausedAt === now) return;
    setPausedAt(null);
    void refetch();
  }, [paused, pausedAt, now, refetch]);

  const { from, to } = !data || (isLive && !query.isPlaceholderData) ? span : data.span;
  const fits = data?.slides ?? slides;
  const timeline = useMemo(() => {
    const whole = timelineOf(data ?? noHistory, live, { from, to }, pollMs);
    return fits ? fitted(whole) : whole;
  }, [data, live, from, to, pollMs, fits]);
  return { query, timeline, span: { from, to } };
}

/** The figures from `shiftMs` before a span, moved onto it. Without `shiftMs`, nothing is asked. */
export function useEarlierHistory(cluster: string, node: string | undefined, span: Span, shiftMs?: number) {
  // A sliding span asks again only when it has used up the slack that was fetched around it.
  const slack = Math.max(5 * REFRESH_MS, Math.round((span.to - span.from) / 20));
  const from = (Math.floor(span.from / slack) - 1) * slack;
  const to = (Math.ceil(span.to / slack) + 1) * slack;
  return useQuery({
    queryKey: ['earlier-history', cluster, node, shiftMs, from, to],
    queryFn: async ({ signal }): Promise<Timeline> => {
      const shift = shiftMs ?? 0;
      const earlier = { from: from - shift, to: Math.max(1, to - shift) };
      const { points, stepMs } = await readHistory(cluster, node, earlier, signal);
      return { points: points.map((point) => ({ ...point, time: point.time + shift })), stepMs, from, to };
    },
    enabled: shiftMs !== undefined && span.to > 0,
    staleTime: REFRESH_MS,
    placeholderData: (held, query) => (query?.queryKey[3] === shiftMs ? held : undefined),
  });
}
