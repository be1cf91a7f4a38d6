import type { Figure, MetricName, Metrics } from '@/lib/model/metrics';
import {
  formatByteRate,
  formatBytes,
  formatCount,
  formatDuration,
  formatMillis,
  formatPercent,
  formatRate,
  formatShort,
  formatTimeTaken,
} from '@/lib/model/units';
import { durationTicks, valueTicks } from './scales';

interface Unit {
  format: (value: Figure) => string;
  tick: (value: number) => string;
  ticks: (max: number) => number[];
}

const byteTicks = (max: number) => valueTicks(max, { base: 1024, whole: true });

const units = {
  share: { format: formatPercent, tick: (value) => `${value * 100}%`, ticks: () => [0, 0.25, 0.5, 0.75, 1] },
  smallShare: {
    format: formatPercent,
    tick: (value) => `${formatShort(value * 100)}%`,
    ticks: (max) => valueTicks(Math.max(max, 0.01)),
  },
  rate: { format: formatRate, tick: formatRate, ticks: (max) => valueTicks(max) },
  count: { format: formatCount, tick: formatShort, ticks: (max) => valueTicks(max, { whole: true }) },
  bytes: { format: formatBytes, tick: formatBytes, ticks: byteTicks },
  byteRate: { format: formatByteRate, tick: formatByteRate, ticks: byteTicks },
  millis: { format: formatMillis, tick: formatMillis, ticks: (max) => valueTicks(max) },
  timeTaken: { format: formatTimeTaken, tick: formatTimeTaken, ticks: (max) => valueTicks(max) },
  seconds: { format: formatDuration, tick: formatDuration, ticks: durationTicks },
} satisfies Record<string, Unit>;

interface Series {
  metric: MetricName;
  label: string;
  color: string;
  /** A yardstick for the other series, drawn dotted. */
  reference?: boolean;
}

export interface ChartSpec {
  title: string;
  unit: Unit;
  series: Series[];
}

const first = (metric: MetricName, label: string): Series => ({ metric, label, color: 'var(--series-1)' });
const second = (metric: MetricName, label: string): Series => ({ metric, label, color: 'var(--series-2)' });
const against = (metric: MetricName, label: string): Series => ({
  metric,
  label,
  color: 'var(--series-4)',
  reference: true,
});

const basicSpecs: ChartSpec[] = [
  {
    title: 'Hit ratio',
    unit: units.share,
    series: [first('hitRatio', 'Interval'), against('lifetimeHitRatio', 'Lifetime')],
  },
  {
    title: 'Hits and misses',
    unit: units.rate,
    series: [first('hitsPerSec', 'Hits'), second('missesPerSec', 'Misses')],
  },
  { title: 'Gets and sets', unit: units.rate, series: [first('getsPerSec', 'Gets'), second('setsPerSec', 'Sets')] },
  {
    title: 'Evictions',
    unit: units.rate,
    series: [first('evictionsPerSec', 'Evicted'), second('refusedWritesPerSec', 'Writes refused')],
  },
  { title: 'Memory', unit: units.bytes, series: [first('usedBytes', 'Used'), against('limitBytes', 'Limit')] },
  { title: 'Items', unit: units.count, series: [first('items', 'Stored')] },
  { title: 'Connections', unit: units.count, series: [first('connections', 'Open')] },
  { title: 'Network', unit: units.byteRate, series: [first('bytesOutPerSec', 'Out'), second('bytesInPerSec', 'In')] },
];

const metrics: Record<MetricName, [title: string, label: string, unit: Unit]> = {
  hitRatio: ['Hit ratio', 'Interval', units.share],
  lifetimeHitRatio: ['Lifetime hit ratio', 'Lifetime', units.share],
  opsPerSec: ['Operations', 'Operations', units.rate],
  getsPerSec: ['Gets', 'Gets', units.rate],
  setsPerSec: ['Sets', 'Sets', units.rate],
  hitsPerSec: ['Hits', 'Hits', units.rate],
  missesPerSec: ['Misses', 'Misses', units.rate],
  evictionsPerSec: ['Evictions', 'Evicted', units.rate],
  refusedWritesPerSec: ['Refused writes', 'Refused', units.rate],
  items: ['Items', 'Stored', units.count],
  usedBytes: ['Memory', 'Used', units.bytes],
  limitBytes: ['Memory limit', 'Limit', units.bytes],
  memoryRatio: ['Memory, as a share of the limit', 'Used', units.share],
  connections: ['Connections', 'Open', units.count],
  connectionRatio: ['Connections, as a share of the limit', 'Open', units.share],
  newConnectionsPerSec: ['New connections', 'Opened', units.rate],
  refusedConnectionsPerSec: ['Refused connections', 'Refused', units.rate],
  bytesInPerSec: ['Network in', 'In', units.byteRate],
  bytesOutPerSec: ['Network out', 'Out', units.byteRate],
  latencyMs: ['Latency', 'Reply time', units.millis],
  uptimeSec: ['Uptime', 'Up for', units.seconds],
  replicationLagSec: ['Replication lag', 'Behind by', units.seconds],
  replicationBroken: ['Broken replication links', 'Broken', units.count],
  unservedSlots: ['Unserved slots', 'Unserved', units.count],
  refusedForMemoryPerSec: ['Writes refused for lack of memory', 'Refused', units.rate],
  diskMissesPerSec: ['Misses on disk', 'Misses', units.rate],
  saveFailed: ['Nodes that cannot save', 'Failing', units.count],
  victimIdleSec: ['Idle time of evicted keys', 'Idle for', units.seconds],
  evictionCost: ['Hit ratio lost to evictions', 'Lost', units.smallShare],
  cpuRatio: ['Server CPU', 'Busy', units.smallShare],
  expirationsPerSec: ['Expirations', 'Expired', units.rate],
  commandMs: ['Command time', 'Mean', units.timeTaken],
};

/** The chart of one metric alone. */
export function specOf(metric: MetricName): ChartSpec {
  const [title, label, unit] = metrics[metric];
  return { title, unit, series: [first(metric, label)] };
}

const steadySpecs = [...basicSpecs, specOf('cpuRatio'), specOf('latencyMs'), specOf('expirationsPerSec')];
const commandSpec = specOf('commandMs');
const idleSpec = specOf('victimIdleSec');
const costSpec = specOf('evictionCost');

const hasAge = ({ victimIdleSec }: Metrics) => victimIdleSec !== null;
/** A cache that evicts nothing has a cost of 0, which is worth no chart. */
const hasCost = (point: Metrics) => point.evictionCost !== null && (point.evictionCost > 0 || hasAge(point));

/** The charts that only some caches have go last, so that their coming moves none of the others. */
export const specsFor = (points: Metrics[]): ChartSpec[] => [
  ...steadySpecs,
  ...(points.some(({ commandMs }) => commandMs !== null) ? [commandSpec] : []),
  ...(points.some(hasAge) ? [idleSpec] : []),
  ...(points.some(hasCost) ? [costSpec] : []),
];
