import type { Slab } from '@/lib/model/memory';
import type { Figure } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import { figureOf } from './stats';

/**
 * An item larger than the largest chunk is counted whole in the largest class, yet keeps its header and tail in
 * chunks of smaller ones. Those chunks are in use, not lost to rounding, and no class uses more than it holds.
 */
function usedBytesOf(requested: Figure, items: number, usedChunks: number, chunkBytes: number): Figure {
  const held = usedChunks * chunkBytes;
  if (items === 0) return held;
  if (requested === null) return null;
  const spansChunks = requested > items * chunkBytes;
  const lent = spansChunks ? 0 : Math.max(0, usedChunks - items) * chunkBytes;
  return Math.min(held, requested + lent);
}

function slabOf(id: number, slabStats: Stats, itemStats: Stats): Slab {
  const slab = (name: string) => figureOf(slabStats[`${id}:${name}`]);
  // A class with no items keeps its pages, but is left out of `stats items`.
  const item = (name: string) => figureOf(itemStats[`items:${id}:${name}`]);
  const chunkBytes = slab('chunk_size') ?? 0;
  const usedChunks = slab('used_chunks') ?? 0;
  const freeChunks = slab('free_chunks') ?? 0;
  const items = item('number') ?? 0;
  // `mem_requested` moved from `stats slabs` in 1.5.17.
  const usedBytes = usedBytesOf(item('mem_requested') ?? slab('mem_requested'), items, usedChunks, chunkBytes);
  const evicted = item('evicted');
  return {
    id,
    chunkBytes,
    pages: slab('total_pages') ?? 0,
    chunksPerPage: slab('chunks_per_page') ?? 0,
    usedChunks,
    freeChunks,
    items,
    usedBytes,
    roundingBytes: usedBytes === null ? null : usedChunks * chunkBytes - usedBytes,
    freeBytes: freeChunks * chunkBytes,
    ageSec: item('age'),
    evicted,
    evictedUnfetched: item('evicted_unfetched'),
    evictedAgeSec: evicted ? item('evicted_time') : null,
    outOfMemory: item('outofmemory'),
    hits: slab('get_hits'),
    sets: slab('cmd_set'),
  };
}

/** Joins `stats slabs` and `stats items`, smallest class first. */
export function slabsOf(slabStats: Stats, itemStats: Stats): Slab[] {
  return Object.keys(slabStats)
    .filter((name) => /^\d+:chunk_size$/.test(name))
    .map((name) => slabOf(Number.parseInt(name, 10), slabStats, itemStats))
    .sort((a, b) => a.id - b.id);
}
