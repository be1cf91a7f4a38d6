import type { Counters, Gauges, Reading } from '@/lib/engines/reading';
import { hitRatioOf, ratio, sumKnown } from '@/lib/model/metrics';
import type { Report, ReportFigures } from '@/lib/model/stats';
import { extreme, totalLimit } from './totals';
import type { WatchedCluster } from './watched-cluster';

function figuresOf(readings: Reading[]): ReportFigures {
  const holders = readings.length === 1 ? readings : readings.filter(({ role }) => role === 'primary');
  const counted = (name: keyof Counters, over = readings) => sumKnown(over.map(({ counters }) => counters[name]));
  const gauged = (name: keyof Gauges, over = readings) => over.map(({ gauges }) => gauges[name] ?? null);

  const [hits, misses] = [counted('hits'), counted('misses')];
  const totalConnections = counted('totalConnections');
  const usedBytes = sumKnown(gauged('usedBytes', holders));
  const limitBytes = totalLimit(gauged('limitBytes', holders));
  const freeBytes = usedBytes === null || limitBytes === null ? null : Math.max(0, limitBytes - usedBytes);
  return {
    uptimeSec: extreme(Math.min, gauged('uptimeSec')),
    clock: extreme(Math.max, gauged('clock')),
    connections: sumKnown(gauged('connections')),
    maxConnections: sumKnown(gauged('maxConnections')),
    totalConnections,
    sets: counted('sets', holders),
    gets: counted('gets'),
    hits,
    misses,
    hitShare: hitRatioOf(hits, misses),
    missShare: hitRatioOf(misses, hits),
    increments: counted('increments', holders),
    decrements: counted('decrements', holders),
    bytesIn: counted('bytesIn'),
    bytesOut: counted('bytesOut'),
    getsPerConnection: ratio(counted('gets'), totalConnections),
    setsPerConnection: ratio(counted('sets', holders), totalConnections),
    bytesInPerConnection: ratio(counted('bytesIn'), totalConnections),
    bytesOutPerConnection: ratio(counted('bytesOut'), totalConnections),
    items: sumKnown(gauged('items', holders)),
    usedBytes,
    limitBytes,
    freeBytes,
    freeShare: ratio(freeBytes, limitBytes),
    evictions: counted('evictions', holders),
  };
}

/** Lifetime figures from the last poll: a column for each node, and their total. */
export function reportOf({ nodes }: WatchedCluster): Report {
  return {
    nodes: nodes.map(({ id, address, last, current }) => ({
      id,
      address,
      version: last?.reading.version ?? null,
      figures: current && figuresOf([current.reading]),
    })),
    total: figuresOf(nodes.flatMap(({ current }) => current?.reading ?? [])),
  };
}
