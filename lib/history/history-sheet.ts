import { type HistoryPoints, peakNames } from '@/lib/model/history';
import { metricNames } from '@/lib/model/metrics';
import type { HistoryRange } from './history';

const peakColumn = (name: string) => `${name}${name === 'hitRatio' ? 'Lowest' : 'Peak'}`;

/** A row for each point. A raw sample is its own peak, and an unknown figure is an empty cell. */
export function historySheet({ cluster, node }: HistoryRange, { points }: HistoryPoints) {
  return {
    name: `${[cluster, node, 'history'].filter(Boolean).join('-')}.csv`,
    columns: ['time', 'timeUtc', ...metricNames, ...peakNames.map(peakColumn)],
    rows: points.map((point) => [
      point.time,
      new Date(point.time).toISOString(),
      ...metricNames.map((name) => point[name]),
      ...peakNames.map((name) => (point.peaks ?? point)[name]),
    ]),
  };
}
