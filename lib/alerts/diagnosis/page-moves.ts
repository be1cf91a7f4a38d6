import type { Figure } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';

/** The live items that slab page moves cost between two polls. From memcached 1.6.34 it is a lower bound. */
export function lostToPageMoves(before: Stats, after: Stats): Figure {
  const rise = (name: string) => Number(after[name]) - Number(before[name]);
  const counted = rise('slab_reassign_evictions_nomem');
  if (counted >= 0) return counted;
  // Newer servers count them as any other eviction. But one that a write causes is also a direct reclaim.
  const notByWrites = rise('evictions') - rise('direct_reclaims');
  if (Number.isNaN(notByWrites + rise('slabs_moved'))) return null;
  const moving = rise('slabs_moved') > 0 || after.slab_reassign_running === '1';
  return moving ? Math.max(0, notByWrites) : 0;
}
