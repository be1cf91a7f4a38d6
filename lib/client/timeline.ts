import type { HistoryReply } from '@/lib/model/history';
import { type Point, unknownMetrics } from '@/lib/model/metrics';

/** Points to draw, and the span of time to draw them in. */
export interface Timeline {
  points: Point[];
  from: number;
  to: number;
}

const SHORTEST_SPAN_MS = 60_000;
/** A silence of more steps than this is a gap, which no line may bridge. */
const GAP_STEPS = 3;

export const isRolledUp = (stepMs: number, pollMs: number): boolean => stepMs > 2 * pollMs;

/** Extends stored history with live samples. A history shorter than the range is drawn over what it covers. */
export function timelineOf(
  history: HistoryReply,
  live: Point[],
  { now, rangeMs, pollMs }: { now: number; rangeMs: number; pollMs: number },
): Timeline {
  const storedUntil = history.points.at(-1)?.time ?? 0;
  const newer = live.filter(({ time }) => time > storedUntil);
  // Raw samples after averaged ones would look like a burst of noise.
  const tail = isRolledUp(history.stepMs, pollMs) ? newer.slice(-1) : newer;
  const gapMs = GAP_STEPS * Math.max(history.stepMs, pollMs);
  const points: Point[] = [];
  for (const point of [...history.points, ...tail]) {
    if (point.time < now - rangeMs || point.time > now) continue;
    const last = points.at(-1);
    if (last && point.time - last.time > gapMs) points.push({ ...unknownMetrics, time: last.time + 1 });
    points.push(point);
  }
  return { points, from: Math.min(points[0]?.time ?? now, now - SHORTEST_SPAN_MS), to: now };
}
