import type { NodeRole } from '@/lib/model/cluster';
import { type Figure, hitRatioOf, type MetricName, type Metrics, ratio, sumKnown } from '@/lib/model/metrics';
import type { Lifetime } from './rates';

export interface Contribution {
  role: NodeRole;
  metrics: Metrics;
  lifetime: Lifetime;
}

export function extreme(pick: (...values: number[]) => number, figures: Figure[]): Figure {
  const known = figures.filter((figure) => figure !== null);
  return known.length ? pick(...known) : null;
}

/** One node without a limit leaves the whole cluster without one. */
export const totalLimit = (limits: Figure[]): Figure => (limits.includes(null) ? null : sumKnown(limits));

/** Of the nodes that have a census, each weighs by its reads, or all alike while none has any. */
function evictionCostOf(nodes: Contribution[]): Figure {
  const known = nodes.map(({ metrics }) => metrics).filter(({ evictionCost }) => evictionCost !== null);
  const reads = sumKnown(known.map(({ getsPerSec }) => getsPerSec));
  if (!reads) return ratio(sumKnown(known.map(({ evictionCost }) => evictionCost)), known.length);
  return ratio(sumKnown(known.map(({ evictionCost, getsPerSec }) => (evictionCost ?? 0) * (getsPerSec ?? 0))), reads);
}

/**
 * Ratios are of summed traffic, so a busy node weighs more than an idle one. A replica serves its own reads, but its
 * items and writes are copies. A proxy's traffic counts only when none of its backends is listed.
 */
export function totalsOf(nodes: Contribution[]): Metrics {
  const caches = nodes.filter(({ role }) => role !== 'proxy');
  const readers = caches.length ? caches : nodes;
  const holders = readers.filter(({ role }) => role !== 'replica');
  const figures = (over: Contribution[], name: MetricName) => over.map(({ metrics }) => metrics[name]);
  const sum = (over: Contribution[], name: MetricName) => sumKnown(figures(over, name));

  const [hitsPerSec, missesPerSec] = [sum(readers, 'hitsPerSec'), sum(readers, 'missesPerSec')];
  const usedBytes = sum(holders, 'usedBytes');
  const limitBytes = totalLimit(figures(holders, 'limitBytes'));
  return {
    hitRatio: hitRatioOf(hitsPerSec, missesPerSec),
    lifetimeHitRatio: hitRatioOf(
      sumKnown(readers.map(({ lifetime }) => lifetime.hits)),
      sumKnown(readers.map(({ lifetime }) => lifetime.misses)),
    ),
    opsPerSec: sum(readers, 'opsPerSec'),
    getsPerSec: sum(readers, 'getsPerSec'),
    setsPerSec: sum(holders, 'setsPerSec'),
    hitsPerSec,
    missesPerSec,
    evictionsPerSec: sum(holders, 'evictionsPerSec'),
    // A write that a replica refuses was the application's own.
    refusedWritesPerSec: sum(readers, 'refusedWritesPerSec'),
    items: sum(holders, 'items'),
    usedBytes,
    limitBytes,
    memoryRatio: ratio(usedBytes, limitBytes),
    connections: sum(nodes, 'connections'),
    // Connections are refused node by node, so the one nearest its limit speaks for the cluster.
    connectionRatio: extreme(Math.max, figures(nodes, 'connectionRatio')),
    newConnectionsPerSec: sum(nodes, 'newConnectionsPerSec'),
    refusedConnectionsPerSec: sum(nodes, 'refusedConnectionsPerSec'),
    bytesInPerSec: sum(readers, 'bytesInPerSec'),
    bytesOutPerSec: sum(readers, 'bytesOutPerSec'),
    latencyMs: extreme(Math.max, figures(nodes, 'latencyMs')),
    uptimeSec: extreme(Math.min, figures(nodes, 'uptimeSec')),
    replicationLagSec: extreme(Math.max, figures(nodes, 'replicationLagSec')),
    replicationBroken: sum(nodes, 'replicationBroken'),
    unservedSlots: extreme(Math.max, figures(nodes, 'unservedSlots')),
    refusedForMemoryPerSec: sum(readers, 'refusedForMemoryPerSec'),
    diskMissesPerSec: sum(readers, 'diskMissesPerSec'),
    saveFailed: sum(nodes, 'saveFailed'),
    victimIdleSec: extreme(Math.min, figures(holders, 'victimIdleSec')),
    evictionCost: evictionCostOf(holders),
    // One saturated node slows every request that touches it, and a mean would hide it.
    cpuRatio: extreme(Math.max, figures(nodes, 'cpuRatio')),
    expirationsPerSec: sum(holders, 'expirationsPerSec'),
    commandMs: extreme(Math.max, figures(nodes, 'commandMs')),
  };
}
