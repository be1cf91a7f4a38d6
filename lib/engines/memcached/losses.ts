import type { Refusals } from '@/lib/engines/reading';
import { type Figure, sumKnown } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import { figureOf } from './stats';

/** With a page that was dropped whole, or left behind when one was compacted. */
const LOST_FROM_DISK = ['extstore_objects_evicted', 'extstore_compact_lost', 'extstore_compact_skipped'];

/** The live items that extstore has dropped; null without extstore. */
export const lostFromDisk = (stats: Stats): Figure => sumKnown(LOST_FROM_DISK.map((name) => figureOf(stats[name])));

/**
 * `store_no_memory` leaves out the binary protocol, so a server that never evicts is also asked for the failed
 * allocations in `stats items`.
 */
export const needsItemStats = (settings: Stats): boolean => settings.evictions === 'off';

export function refusalsOf(stats: Stats, items: Stats): Refusals | null {
  const noMemory = figureOf(stats.store_no_memory);
  const names = Object.keys(items).filter((name) => name.endsWith(':outofmemory'));
  // Extstore's own allocations fail too, with no write refused.
  const allocations = lostFromDisk(stats) === null ? sumKnown(names.map((name) => figureOf(items[name]))) : null;
  if (noMemory === null && allocations === null) return null;
  return {
    memory: {
      errors: Math.max(noMemory ?? 0, allocations ?? 0),
      // An emptied class is not listed, and returns with its old count. A real failure first tries to reclaim.
      atMost: (noMemory ?? 0) + (figureOf(stats.direct_reclaims) ?? allocations ?? 0),
    },
    tooLarge: { errors: figureOf(stats.store_too_large) ?? 0 },
  };
}
