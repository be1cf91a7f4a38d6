import type { Counters, Gauges, Reading } from '@/lib/engines/reading';
import { hitRatioOf, ratio, sumKnown } from '@/lib/model/metrics';
import type { Report, ReportFigures, ReportQuery } from '@/lib/model/stats';
import { extreme, totalLimit } from './totals';
import type { WatchedCluster } from './watched-cluster';

function figuresOf(readings: Reading[]): ReportFigures {
  const holders = readings.length === 1 ? readings : readings.filter(({ role }) => role === 'primary');
  const counted = (name: keyof Counters, over = readings) =>
    sumKnown(over.map(({ counters }) => counters[name] ?? null));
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
export function reportOf({ nodes }: Pick<WatchedCluster, 'nodes'>, query: ReportQuery): Report {
  const { sort, order, offset, limit = Math.max(1, nodes.length) } = query;
  const filter = query.filter.trim().toLowerCase();
  const matching = nodes.filter(({ address, last }) =>
    `${address} ${last?.reading.version ?? ''}`.toLowerCase().includes(filter),
  );
  const columns = matching.map(({ id, address, last, current }) => ({
    id,
    address,
    version: last?.reading.version ?? null,
    figures: current && figuresOf([current.reading]),
  }));
  if (sort) {
    const sign = order === 'highest' ? -1 : 1;
    const placeOf = (figure: number | null = null) => (figure === null ? Number.MAX_VALUE : sign * figure);
    columns.sort((a, b) => placeOf(a.figures?.[sort]) - placeOf(b.figures?.[sort]));
  }
  const start = offset < columns.length ? offset : limit * Math.max(0, Math.ceil(columns.length / limit) - 1);
  const readings = matching.flatMap(({ current }) => current?.reading ?? []);
  return {
    nodes: columns.slice(start, start + limit),
    matching: matching.length,
    counted: readings.length,
    total: figuresOf(readings),
  };
}
