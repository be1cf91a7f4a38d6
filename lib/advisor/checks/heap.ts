import type { Database } from '@/lib/model/memory';
import { type Figure, ratio, sumKnown } from '@/lib/model/metrics';
import { countOf, formatBytes, formatPercent } from '@/lib/model/units';
import { type Check, holdsItems, isPrimary } from '../check';
import { cannotTell, figure, ifKnown, need, stat } from '../facts';

const MB = 2 ** 20;
const FEW_TTLS = 0.5;
const FRAGMENTED = 1.5;
/** An empty server's ratio is above 10. This is also where active defragmentation starts by default. */
const MIN_FRAGMENTED_BYTES = 100 * MB;

const keep = { purpose: 'Keep that after a restart', text: 'CONFIG REWRITE' };
const evictAny = { purpose: 'If every key can be rebuilt', text: 'CONFIG SET maxmemory-policy allkeys-lru' };

const noLimit: Check = {
  id: 'no-limit',
  subject: 'Memory limit',
  title: 'There is no memory limit',
  appliesTo: holdsItems,
  run(node) {
    const { stats } = need(node.poll);
    if (figure(stats, 'maxmemory') > 0) return null;
    const used = figure(stats, 'used_memory');
    const host = Number(stats.total_system_memory) || null;
    const share = ratio(used, host);
    const mb = Math.ceil(Math.max(used * 1.1, Math.min(Math.max(2 * used, 256 * MB), (host ?? Infinity) * 0.75)) / MB);
    return {
      severity: share === null || share >= 0.25 ? 'warning' : 'info',
      effect: share ?? 0,
      evidence: `maxmemory is 0. It uses ${formatBytes(used)}${host ? ` of the host's ${formatBytes(host)}` : ''}.`,
      advice:
        'It can grow until the system swaps or kills it; a container may allow less than the host has. Set a limit with room to grow, and a policy for when it is reached.',
      fixes: [
        { purpose: 'Set a limit', text: `CONFIG SET maxmemory ${mb}mb` },
        ...(stats.maxmemory_policy === 'noeviction' ? [evictAny] : []),
        keep,
      ],
      fixableLive: true,
    };
  },
};

const noEviction: Check = {
  id: 'noeviction',
  subject: 'Eviction policy',
  title: 'Writes fail when memory is full',
  appliesTo: isPrimary,
  run(node) {
    const { stats, metrics } = need(node.poll);
    if (stat(stats, 'maxmemory_policy') !== 'noeviction' || metrics.limitBytes === null) return null;
    const refusing = Boolean(ifKnown(node.recent)?.refusedForMemoryPerSec);
    return {
      severity: refusing ? 'critical' : 'warning',
      effect: metrics.memoryRatio ?? 0,
      evidence: `The policy is noeviction, with ${formatPercent(metrics.memoryRatio)} of ${formatBytes(metrics.limitBytes)} used.${refusing ? ' It has refused writes lately.' : ''}`,
      advice: 'That is right for queues and other data that must not be lost. A cache should evict instead.',
      fixes: [evictAny, keep],
    };
  },
};

/** The keys, and the share of them that have a TTL; null when the server does not count those. */
export function expiringOf(databases: Database[]): { keys: number; share: Figure } | null {
  if (databases.some(({ expiring }) => expiring === null)) return null;
  const keys = sumKnown(databases.map((db) => db.keys)) ?? 0;
  return { keys, share: ratio(sumKnown(databases.map((db) => db.expiring)), keys) };
}

const fewTtls: Check = {
  id: 'few-ttls',
  subject: 'TTLs under a volatile policy',
  title: 'Most keys can never be evicted',
  appliesTo: isPrimary,
  run(node) {
    const { stats, metrics } = need(node.poll);
    const policy = stat(stats, 'maxmemory_policy');
    if (!policy.startsWith('volatile-') || metrics.limitBytes === null) return null;
    const { keys, share } =
      expiringOf(need(node.databases)) ?? cannotTell('The server does not count keys with a TTL.');
    if (share === null || share >= FEW_TTLS) return null;
    return {
      severity: ifKnown(node.recent)?.refusedForMemoryPerSec ? 'critical' : 'warning',
      effect: (1 - share) * (metrics.memoryRatio ?? 1),
      evidence: `The policy is ${policy}, and ${formatPercent(share)} of ${countOf(keys, 'key')} have a TTL.`,
      advice: 'Only keys with a TTL are evicted; once they are gone, writes fail. Give keys a TTL, or evict among all.',
      fixes: [evictAny, keep],
    };
  },
};

const fragmentation: Check = {
  id: 'fragmentation',
  subject: 'Fragmentation',
  title: 'Memory is fragmented',
  appliesTo: holdsItems,
  run(node) {
    const { stats } = need(node.poll);
    const [used, resident] = [figure(stats, 'used_memory'), figure(stats, 'used_memory_rss')];
    const lost = resident - used;
    if (resident < used * FRAGMENTED || lost < MIN_FRAGMENTED_BYTES) return null;
    const found = {
      severity: 'warning' as const,
      effect: lost / resident,
      evidence: `It holds ${formatBytes(resident)} of the host's memory for ${formatBytes(used)} in use.`,
    };
    if (!stats.mem_allocator?.startsWith('jemalloc')) {
      return { ...found, advice: 'Without jemalloc, only a restart or a failover gives the memory back.', fixes: [] };
    }
    if (Number(stats.allocator_frag_bytes) < lost / 2) {
      const advice = 'Most of it is free, but not yet returned to the system. A purge pauses the server as it runs.';
      return { ...found, advice, fixes: [{ purpose: 'At a quiet time', text: 'MEMORY PURGE' }] };
    }
    if (ifKnown(node.settings)?.activedefrag === 'yes') {
      return { ...found, severity: 'info', advice: 'Active defragmentation is on, and works gradually.', fixes: [] };
    }
    return {
      ...found,
      advice:
        'Live data is scattered over part-empty pages. Redis can compact it as it runs, for some CPU. A build that uses the jemalloc of its system refuses; then only a restart or a failover helps.',
      fixes: [{ purpose: 'If the build supports it', text: 'CONFIG SET activedefrag yes' }, keep],
    };
  },
};

export const heapChecks = [noLimit, noEviction, fewTtls, fragmentation].map(
  (check): Check => ({ ...check, engine: 'redis' }),
);
