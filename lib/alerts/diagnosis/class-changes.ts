import type { Slab } from '@/lib/model/memory';
import { type Figure, ratio } from '@/lib/model/metrics';

export interface SlabSnapshot {
  at: number;
  /** null stands for a node that had evicted nothing yet: no class had, and nothing else is known. */
  slabs: Slab[] | null;
}

/** A slab class as it is now, and what it did over the window. */
export interface ClassChange extends Pick<Slab, 'id' | 'chunkBytes' | 'pages' | 'chunksPerPage' | 'freeChunks'> {
  oldestIdleSec: Figure;
  victimIdleSec: Figure;
  evictions: number;
  unread: Figure;
  /** Hits and writes. */
  usesPerSec: Figure;
}

const usesOf = (slab: Slab | undefined) => (slab?.hits ?? 0) + (slab?.sets ?? 0);
const classIn = ({ slabs }: SlabSnapshot, id: number) => slabs?.find((slab) => slab.id === id);

/** From the first snapshot to the last; null without two. */
export function classChanges(snapshots: SlabSnapshot[]): ClassChange[] | null {
  const [first, last] = [snapshots[0], snapshots.at(-1)];
  if (!first || !last?.slabs || first === last) return null;
  const firstRead = snapshots.find(({ slabs }) => slabs) ?? last;
  return last.slabs.map((slab) => {
    const { id, chunkBytes, pages, chunksPerPage, freeChunks } = slab;
    const before = classIn(first, id);
    // An empty class reports no counters, so its lifetime's evictions would pass for new ones.
    const comparable = before?.evicted !== null;
    const rise = (name: 'evicted' | 'evictedUnfetched') =>
      comparable ? Math.max(0, (slab[name] ?? 0) - (before?.[name] ?? 0)) : 0;
    const uses = Math.max(0, usesOf(slab) - usesOf(classIn(firstRead, id)));
    return {
      id,
      chunkBytes,
      pages,
      chunksPerPage,
      freeChunks,
      oldestIdleSec: slab.ageSec,
      victimIdleSec: slab.evictedAgeSec,
      evictions: rise('evicted'),
      unread: slab.evictedUnfetched === null ? null : rise('evictedUnfetched'),
      usesPerSec: ratio(uses, (last.at - firstRead.at) / 1000),
    };
  });
}
