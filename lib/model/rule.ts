import { z } from 'zod';
import { RuleMetric, Severity } from './alert';
import type { Figure } from './metrics';
import {
  formatByteRate,
  formatBytes,
  formatCount,
  formatDuration,
  formatMillis,
  formatPercent,
  formatRate,
} from './units';

export const RuleEntry = z.object({
  id: z.string(),
  origin: z.enum(['built-in', 'fixed', 'saved']).describe('`fixed` rules come from the settings file'),
  replacesBuiltIn: z.boolean(),
  enabled: z.boolean(),
  metric: RuleMetric,
  direction: z.enum(['above', 'below']),
  threshold: z.number(),
  forMs: z.number(),
  resolveAfterMs: z.number().nullable().describe('null: as long as `forMs`, but between 5 and 30 seconds'),
  repeatMs: z.number().nullable(),
  minGetsPerSec: z.number().nullable(),
  severity: Severity,
  clusters: z.array(z.string()).nullable().describe('null for every cluster'),
  channels: z.array(z.string()).nullable().describe('null for every channel'),
});
export type RuleEntry = z.infer<typeof RuleEntry>;

export const RulesReply = z.object({ rules: z.array(RuleEntry), problem: z.string().nullable() });

const fraction = new Intl.NumberFormat('en-US', { maximumFractionDigits: 3 });

/** A rule's threshold may fall between whole figures, and rounded it would name another rule. */
const unrounded =
  (format: (figure: Figure) => string, below: number, unit = '') =>
  (figure: Figure) =>
    figure === null || Number.isInteger(figure) || figure >= below
      ? format(figure)
      : `${fraction.format(figure)}${unit}`;

export const units = {
  ratio: { name: '%', format: formatPercent },
  rate: { name: 'per second', format: formatRate },
  count: { name: '', format: unrounded(formatCount, Infinity) },
  bytes: { name: 'bytes', format: formatBytes },
  byteRate: { name: 'bytes per second', format: formatByteRate },
  millis: { name: 'ms', format: formatMillis },
  seconds: { name: 'seconds', format: unrounded(formatDuration, 60, ' s') },
  state: { name: '1 is yes, 0 is no', format: formatCount },
};

export const ruleMetrics: Record<RuleMetric, { label: string; unit: keyof typeof units }> = {
  hitRatio: { label: 'Hit ratio', unit: 'ratio' },
  lifetimeHitRatio: { label: 'Lifetime hit ratio', unit: 'ratio' },
  opsPerSec: { label: 'Operations', unit: 'rate' },
  getsPerSec: { label: 'Reads', unit: 'rate' },
  setsPerSec: { label: 'Writes', unit: 'rate' },
  hitsPerSec: { label: 'Hits', unit: 'rate' },
  missesPerSec: { label: 'Misses', unit: 'rate' },
  evictionsPerSec: { label: 'Evictions', unit: 'rate' },
  refusedWritesPerSec: { label: 'Refused writes', unit: 'rate' },
  items: { label: 'Items', unit: 'count' },
  usedBytes: { label: 'Memory used', unit: 'bytes' },
  limitBytes: { label: 'Memory limit', unit: 'bytes' },
  memoryRatio: { label: 'Share of memory used', unit: 'ratio' },
  connections: { label: 'Connections', unit: 'count' },
  connectionRatio: { label: 'Share of connections used', unit: 'ratio' },
  newConnectionsPerSec: { label: 'New connections', unit: 'rate' },
  refusedConnectionsPerSec: { label: 'Refused connections', unit: 'rate' },
  bytesInPerSec: { label: 'Traffic in', unit: 'byteRate' },
  bytesOutPerSec: { label: 'Traffic out', unit: 'byteRate' },
  latencyMs: { label: 'Latency', unit: 'millis' },
  uptimeSec: { label: 'Uptime', unit: 'seconds' },
  replicationLagSec: { label: 'Replication lag', unit: 'seconds' },
  replicationBroken: { label: 'Replication is broken', unit: 'state' },
  unservedSlots: { label: 'Unserved slots', unit: 'count' },
  refusedForMemoryPerSec: { label: 'Writes refused for lack of memory', unit: 'rate' },
  diskMissesPerSec: { label: 'Misses on disk', unit: 'rate' },
  saveFailed: { label: 'Saving to disk has failed', unit: 'state' },
  victimIdleSec: { label: 'Idle time of evicted keys', unit: 'seconds' },
  evictionCost: { label: 'Hit ratio lost to evictions', unit: 'ratio' },
  cpuRatio: { label: 'Server CPU', unit: 'ratio' },
  expirationsPerSec: { label: 'Expirations', unit: 'rate' },
  commandMs: { label: 'Mean command time', unit: 'millis' },
  up: { label: 'Node is up', unit: 'state' },
  restarted: { label: 'Node has restarted', unit: 'state' },
  found: { label: 'Nodes can be found', unit: 'state' },
};

export const formatMetric = (metric: RuleMetric, value: number | null): string =>
  units[ruleMetrics[metric].unit].format(value);

const negations: Partial<Record<RuleMetric, string>> = { up: 'Node is down', found: 'Nodes cannot be found' };

/** "Evictions above 1/s", "Node is down". */
export function describeCondition(rule: Pick<RuleEntry, 'metric' | 'direction' | 'threshold'>): string {
  const { metric, direction, threshold } = rule;
  const { label, unit } = ruleMetrics[metric];
  if (unit === 'state') return direction === 'above' ? label : (negations[metric] ?? `Not so: ${label.toLowerCase()}`);
  return `${label} ${direction} ${formatMetric(metric, threshold)}`;
}
