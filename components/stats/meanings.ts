import type { EngineName } from '@/lib/model/cluster';
import type { StatsGroup } from '@/lib/model/stats';
import * as memcached from './memcached-meanings';
import * as redis from './redis-meanings';

const meanings: Record<EngineName, Partial<Record<StatsGroup, Record<string, string>>>> = {
  memcached: {
    general: memcached.general,
    settings: memcached.settings,
    items: memcached.items,
    slabs: memcached.slabs,
    sizes: memcached.sizes,
  },
  redis: { general: redis.general, settings: redis.settings },
};

/** One line on what a stat means; '' for an uncommon one. */
export function meaningOf(engine: EngineName, group: StatsGroup, name: string): string {
  const known = meanings[engine][group] ?? {};
  // `items:12:age` and `12:chunk_size` carry a slab class; `db0` and `cmdstat_get` are families of stats.
  const plain = name.replace(/^(items:)?\d+:/, '').replace(/^(db|slave)\d+$|^(cmdstat|errorstat)_.*/, '$1$2*');
  return (Object.hasOwn(known, plain) && known[plain]) || '';
}
