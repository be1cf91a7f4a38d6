import type { HistoryPoint, HistoryPoints } from '@/lib/model/history';
import { unknownMetrics } from '@/lib/model/metrics';
import { pollMsOf, type Row, rollUp, samplePoint } from './rollup';

/** A silence of more polls than this is a gap. */
const GAP_POLLS = 2.5;

interface Polled {
  point: HistoryPoint;
  /** The interval at that time, which may not be today's. */
  pollMs: number;
}

/** Puts a point without figures wherever samples are missing, so that no line is drawn across the gap. */
function withGaps(polled: Polled[], stepMs: number): HistoryPoints {
  const points = polled.flatMap(({ point, pollMs }, at) => {
    const before = polled[at - 1];
    if (!before) return [point];
    const silentMs = point.time - before.point.time;
    if (silentMs <= Math.max(stepMs, GAP_POLLS * Math.max(pollMs, before.pollMs))) return [point];
    return [{ ...unknownMetrics, time: before.point.time + Math.max(stepMs, before.pollMs) }, point];
  });
  return { points, stepMs: Math.max(stepMs, ...polled.map(({ pollMs }) => pollMs)) };
}

export function samplePoints(rows: Row[]): HistoryPoints {
  const polled = rows.map((row) => ({ point: samplePoint(row), pollMs: pollMsOf(row.figures) }));
  return withGaps(polled, 0);
}

/** A point's time is the start of its step, or `from` for a step that began earlier. */
export function rolledUpPoints(rows: Row[], stepMs: number, from: number): HistoryPoints {
  const steps = [...rollUp(rows, stepMs)].sort(([a], [b]) => a - b);
  const polled = steps.map(([start, rollup]) => ({ point: rollup.point(start), pollMs: rollup.pollMs }));
  const reply = withGaps(polled, stepMs);
  const [first] = reply.points;
  if (first) first.time = Math.max(first.time, from);
  return reply;
}
