import type { Counters, OwnTraffic, Reading } from '@/lib/engines/reading';
import { type Figure, hitRatioOf, type Metrics, ratio, sumKnown } from '@/lib/model/metrics';
import { refusedBetween } from './refusals';

/** Lifetime hits and misses without Cachescope's own. */
export interface Lifetime {
  hits: Figure;
  misses: Figure;
}

const fell = (before: Figure, after: Figure) => before !== null && after !== null && after < before;
const less = (figure: Figure, own: number): Figure => (figure === null ? null : Math.max(0, figure - own));

/** Why two readings cannot be compared, if they cannot. `stats reset` keeps the uptime, so counters are checked too. */
export function breakBetween(before: Reading, after: Reading): 'restart' | 'reset' | null {
  if (before.instance !== after.instance || fell(before.gauges.uptimeSec, after.gauges.uptimeSec)) return 'restart';
  const names = Object.keys(after.counters) as (keyof Counters)[];
  // A hit turns into a miss when extstore cannot find the value, so hits alone may fall.
  const countOf = ({ counters }: Reading, name: keyof Counters) =>
    name === 'hits' ? sumKnown([counters.hits, counters.misses]) : (counters[name] ?? null);
  return names.some((name) => fell(countOf(before, name), countOf(after, name))) ? 'reset' : null;
}

/** `ownAtZero` is the own traffic that had been counted when the server's counters last started from zero. */
export function lifetimeOf({ counters, own }: Reading, ownAtZero: OwnTraffic): Lifetime {
  return {
    hits: less(counters.hits, own.hits - ownAtZero.hits),
    misses: less(counters.misses, own.misses - ownAtZero.misses),
  };
}

/** The figures of the interval that ends with `after`. Without a reading to compare with, rates are unknown. */
export function metricsOf(before: Reading | null, after: Reading, lifetime: Lifetime): Metrics {
  const seconds = before ? (after.at - before.at) / 1000 : 0;
  const own = (name: keyof OwnTraffic) => after.own[name] - (before?.own[name] ?? 0);
  const perSec = (name: keyof Counters, ownShare = 0): Figure => {
    const [from, to] = [before?.counters[name] ?? null, after.counters[name] ?? null];
    return from === null || to === null ? null : ratio(less(to - from, ownShare), seconds);
  };
  const { gauges, failedSaves } = after;
  const refused = refusedBetween(before, after);
  const hitsPerSec = perSec('hits', own('hits'));
  const missesPerSec = perSec('misses', own('misses'));
  const cpuRatio = perSec('cpuSec');
  return {
    hitRatio: hitRatioOf(hitsPerSec, missesPerSec),
    lifetimeHitRatio: hitRatioOf(lifetime.hits, lifetime.misses),
    opsPerSec: perSec('ops', own('ops')),
    getsPerSec: perSec('gets', own('hits') + own('misses')),
    setsPerSec: perSec('sets'),
    hitsPerSec,
    missesPerSec,
    evictionsPerSec: perSec('evictions'),
    refusedWritesPerSec: refused && ratio(sumKnown(refused.values()) ?? 0, seconds),
    items: gauges.items,
    usedBytes: gauges.usedBytes,
    limitBytes: gauges.limitBytes,
    memoryRatio: ratio(gauges.usedBytes, gauges.limitBytes),
    connections: gauges.connections,
    connectionRatio: ratio(gauges.connections, gauges.maxConnections),
    newConnectionsPerSec: perSec('totalConnections'),
    refusedConnectionsPerSec: perSec('refusedConnections'),
    bytesInPerSec: perSec('bytesIn'),
    bytesOutPerSec: perSec('bytesOut'),
    latencyMs: after.latencyMs,
    uptimeSec: gauges.uptimeSec,
    replicationLagSec: gauges.replicationLagSec ?? null,
    replicationBroken: gauges.replicationBroken ?? null,
    unservedSlots: gauges.unservedSlots ?? null,
    refusedForMemoryPerSec: refused && ratio(refused.get('memory') ?? 0, seconds),
    diskMissesPerSec: perSec('diskMisses'),
    saveFailed: failedSaves ? Number(failedSaves.length > 0) : null,
    victimIdleSec: null,
    evictionCost: null,
    // Where only the whole process is timed, its background threads can take it past 1.
    cpuRatio: cpuRatio && Math.min(1, cpuRatio),
    expirationsPerSec: perSec('expirations'),
    commandMs: ratio(ratio(perSec('commandMicros'), 1000), perSec('timedCommands')),
  };
}
