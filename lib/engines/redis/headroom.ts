import type { Figure } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import { figureOf } from './info';

/** Redis counts the replies that a client has not read yet against `maxmemory`, so this is what looking may use. */
export interface Headroom {
  /** Infinity without a limit, 0 at or past it, and null where INFO is withheld. */
  freeBytes: Figure;
  /** What happens at the limit: keys are evicted, or else writes are refused. */
  evicts: boolean;
  /** Since the server started. */
  evictedKeys: Figure;
}

export function headroomOf(stats: Stats): Headroom {
  const [used, limit] = [figureOf(stats.used_memory), figureOf(stats.maxmemory)];
  // The buffers of replicas and of the AOF are left out when Redis compares with its limit.
  const counted = used === null ? null : used - (figureOf(stats.mem_not_counted_for_evict) ?? 0);
  const freeBytes = counted === null || limit === null ? null : Math.max(0, (limit || Infinity) - counted);
  return { freeBytes, evicts: stats.maxmemory_policy !== 'noeviction', evictedKeys: figureOf(stats.evicted_keys) };
}
