import type { HistoryPoint, HistoryPoints } from '@/lib/model/history';
import { type Point, unknownMetrics } from '@/lib/model/metrics';

export interface Span {
  from: number;
  to: number;
}

/** Points to draw, and the span of time to draw them in. */
export interface Timeline extends Span, HistoryPoints {}

const SHORTEST_SPAN_MS = 60_000;
/** A silence of more steps than this is a gap, which no line may bridge. */
const GAP_STEPS = 3;

export const isRolledUp = (stepMs: number, pollMs: number): boolean => stepMs > 2 * pollMs;

/** Stored history within a span, extended with live samples. */
export function timelineOf(history: HistoryPoints, live: Point[], { from, to }: Span, pollMs: number): Timeline {
  const { stepMs } = history;
  const storedUntil = history.points.at(-1)?.time ?? 0;
  const newer = live.filter(({ time }) => time > storedUntil);
  // Raw samples after averaged ones would look like a burst of noise.
  const tail = isRolledUp(stepMs, pollMs) ? newer.slice(-1) : newer;
  const gapMs = GAP_STEPS * Math.max(stepMs, pollMs);
  const points: HistoryPoint[] = [];
  for (const point of [...history.points, ...tail]) {
    // A point stands at the start of its step, which may reach into the span.
    if (point.time + stepMs <= from || point.time > to) continue;
    const last = points.at(-1);
    if (last && point.time - last.time > gapMs) points.push({ ...unknownMetrics, time: last.time + 1 });
    points.push(point);
  }
  return { points, stepMs, from, to };
}

/** A history shorter than its span is drawn over what it covers. */
export function fitted(timeline: Timeline): Timeline {
  const { points, from, to } = timeline;
  return { ...timeline, from: Math.max(from, Math.min(points[0]?.time ?? to, to - SHORTEST_SPAN_MS)) };
}

/** The point whose step holds a moment, or else one that begins less than a step later. */
export function pointAt({ points, stepMs }: HistoryPoints, time: number): HistoryPoint | undefined {
  const distance = (point: HistoryPoint) => Math.abs(point.time - time);
  const covering = points.findLast((point) => point.time <= time);
  if (covering && distance(covering) < stepMs) return covering;
  return points.find((point) => distance(point) < stepMs);
}

/** The stretches between gaps. */
export function runsOf<Item>(items: Item[], isKnown: (item: Item) => boolean): Item[][] {
  const runs: Item[][] = [[]];
  for (const item of items) {
    if (isKnown(item)) runs.at(-1)?.push(item);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}
