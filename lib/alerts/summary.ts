import { formatMetric, type RuleEntry, ruleMetrics } from '@/lib/model/rule';
import { countOf, formatCount, formatDuration, formatPercent, formatRate, formatShort } from '@/lib/model/units';
import { describeFailedSaves, refusalCauses, remediesFor, whyRefused } from '@/lib/model/write-trouble';
import type { ObservedCluster, ObservedNode } from '@/lib/monitor/observation';

function troubleOf({ metric, direction, threshold }: RuleEntry, node: ObservedNode, value: number): string | null {
  switch (`${metric} ${direction}`) {
    case 'up below':
      return `is down. ${node.error?.message.replace(`${node.address} `, 'It ') ?? ''}`.trim();
    case 'restarted above':
      return 'has restarted. Whatever it held only in memory is gone.';
    case 'evictionsPerSec above':
      return `evicts ${formatShort(value)} items/s.`;
    case 'hitRatio below':
      return `answers only ${formatPercent(value)} of its ${formatRate(node.metrics?.getsPerSec ?? null)} reads with a hit, below ${formatPercent(threshold)}.`;
    case 'connectionRatio above':
      return `has ${formatCount(node.metrics?.connections ?? null)} connections open, ${formatPercent(value)} of its limit.`;
    case 'refusedConnectionsPerSec above':
      return `refuses ${formatShort(value)} connections/s: it has reached its connection limit.`;
    case 'refusedWritesPerSec above':
      return `refuses ${formatShort(value)} writes/s ${whyRefused(node.refusedFor)}. ${remediesFor(node.refusedFor)}`;
    case 'saveFailed above':
      return `cannot save to disk. ${describeFailedSaves(node.failedSaves)} ${refusalCauses.disk.remedy}`;
    case 'replicationBroken above':
      return 'has lost the link to its primary, so its data is going stale.';
    case 'replicationLagSec above':
      return `last heard from its primary ${formatDuration(value)} ago.`;
    case 'unservedSlots above':
      return `reports ${countOf(value, 'hash slot')} that no node serves.`;
    default:
      return null;
  }
}

export const placeOf = (cluster: ObservedCluster, node: ObservedNode): string => `${cluster.id} / ${node.address}`;

/** `node` is null for a rule on the whole cluster. */
export function summaryOf(rule: RuleEntry, cluster: ObservedCluster, node: ObservedNode | null, value: number): string {
  if (!node)
    return `${cluster.id}: ${cluster.gap ? `not all nodes can be found. ${cluster.gap}` : 'all nodes are found.'}`;
  const trouble = troubleOf(rule, node, value);
  if (trouble) return `${placeOf(cluster, node)} ${trouble}`;
  const { metric, direction, threshold } = rule;
  const figures = `${formatMetric(metric, value)}, ${direction} ${formatMetric(metric, threshold)}`;
  return `${placeOf(cluster, node)}: ${ruleMetrics[metric].label.toLowerCase()} at ${figures}.`;
}
