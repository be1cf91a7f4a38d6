import type { HistoryPoints } from '@/lib/model/history';
import { type Figure, type MetricName, ratio, sumKnown } from '@/lib/model/metrics';

export const WINDOW_MS = 15 * 60_000;

export type Recent = NonNullable<ReturnType<typeof recentOf>>;

/** Mean rates, leaving out gaps; null when no point has any. */
export function recentOf({ points, stepMs }: HistoryPoints) {
  const rated = points.filter(({ opsPerSec, getsPerSec }) => (opsPerSec ?? getsPerSec) !== null);
  if (rated.length === 0) return null;
  const mean = (name: MetricName): Figure => {
    const figures = rated.map((point) => point[name]).filter((figure) => figure !== null);
    return ratio(sumKnown(figures), figures.length);
  };
  const peaks = points.flatMap((point) => point.peaks?.connections ?? point.connections ?? []);
  return {
    seconds: Math.min(WINDOW_MS, rated.length * stepMs) / 1000,
    opsPerSec: mean('opsPerSec'),
    hitsPerSec: mean('hitsPerSec'),
    missesPerSec: mean('missesPerSec'),
    evictionsPerSec: mean('evictionsPerSec'),
    refusedWritesPerSec: mean('refusedWritesPerSec'),
    refusedForMemoryPerSec: mean('refusedForMemoryPerSec'),
    diskMissesPerSec: mean('diskMissesPerSec'),
    newConnectionsPerSec: mean('newConnectionsPerSec'),
    refusedConnectionsPerSec: mean('refusedConnectionsPerSec'),
    peakConnections: peaks.length ? Math.max(...peaks) : null,
  };
}
