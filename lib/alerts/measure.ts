import type { Figure } from '@/lib/model/metrics';
import type { RuleEntry } from '@/lib/model/rule';
import type { ObservedCluster, ObservedNode } from '@/lib/monitor/observation';

/** How long a node counts as `restarted`. */
const RESTART_SHOWN_MS = 60_000;

/** A figure; null when it is missing; `exempt` when the node answers but the rule does not apply to it. */
export type Measurement = Figure | 'exempt';

/** `firingSince` stands in for a restart that was noticed before Cachescope itself restarted. */
export function measureNode(rule: RuleEntry, node: ObservedNode, time: number, firingSince?: number): Measurement {
  const { metric, minGetsPerSec } = rule;
  const { metrics } = node;
  if (metric === 'up') return node.status === 'pending' ? null : Number(node.status === 'up');
  if (!metrics || metric === 'found') return null;
  if (metric === 'restarted') return Number(time - (node.restartedAt ?? firingSince ?? -Infinity) < RESTART_SHOWN_MS);
  if (minGetsPerSec !== null) {
    if (metrics.getsPerSec === null) return null;
    if (metrics.getsPerSec < minGetsPerSec) return 'exempt';
  }
  if (metrics[metric] !== null) return metrics[metric];
  const promoted = metric.startsWith('replication') && node.role !== 'replica';
  const unlimited = metric === 'memoryRatio' && metrics.usedBytes !== null;
  return promoted || unlimited ? 'exempt' : null;
}

export const measureFound = ({ gap, discovered }: ObservedCluster): Figure => (gap ? 0 : discovered ? 1 : null);
