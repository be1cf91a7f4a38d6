import type { Reading } from '@/lib/engines/reading';
import type { Slab } from '@/lib/model/memory';
import { chunkSizesOf, defaultLayout, PAGE_BYTES } from '@/lib/model/slab-layout';
import type { Stats } from '@/lib/model/stats';

/** Below this share of its limit, a node that once evicted has room again. */
const ROOMY = 0.5;

/** What decides which items one memcached keeps. */
export interface NodeShape {
  limitBytes: number;
  /** By class id, from 1. */
  chunkBytes: number[];
  /** By class id: for how long after a store an item is safe from eviction today. */
  safeSec: number[];
  /** The pages that hold everything, if the node has no need to evict; else null. */
  fitsInBytes: number | null;
  evicts: boolean;
  segmented: boolean;
  hotShare: number;
  warmShare: number;
  hotAgeFactor: number;
  warmAgeFactor: number;
  /** null when pages stay where they first went. */
  automove: { ratio: number; windowSec: number } | null;
}

export interface NodeFacts {
  before: Reading;
  after: Reading;
  settings: Stats;
  slabs: Slab[];
}

export function shapeOf({ before, after, settings, slabs }: NodeFacts): NodeShape {
  const setting = (name: string, fallback: number) => {
    const value = Number(settings[name]);
    return Number.isFinite(value) ? value : fallback;
  };
  const limitBytes = after.gauges.limitBytes ?? setting('maxbytes', 0);
  const layout = {
    factor: setting('growth_factor', defaultLayout.factor),
    minBytes: setting('chunk_size', defaultLayout.minBytes),
    chunkMaxBytes: setting('slab_chunk_max', defaultLayout.chunkMaxBytes),
  };
  // `stats slabs` lists only the classes in use, so the others follow from the growth factor.
  const chunkBytes = [0, ...chunkSizesOf(layout)];
  for (const slab of slabs) chunkBytes[slab.id] = slab.chunkBytes;

  const lost = ({ counters }: Reading) => (counters.evictions ?? Number.NaN) + (counters.refusedWrites ?? 0);
  const roomy = (after.gauges.usedBytes ?? limitBytes) < ROOMY * limitBytes;
  const fits = lost(after) === lost(before) && (lost(after) === 0 || roomy);
  const pagesInUse = slabs.reduce((sum, slab) => sum + Math.ceil(slab.usedChunks / (slab.chunksPerPage || 1)), 0);

  const safeSec = Array.from(chunkBytes, () => (fits ? Number.POSITIVE_INFINITY : 0));
  // Ages are whole seconds, and they move with the traffic: half leaves a margin.
  if (!fits)
    for (const { id, ageSec, evictedAgeSec } of slabs)
      safeSec[id] = (Math.min(ageSec ?? 0, evictedAgeSec ?? ageSec ?? 0) - 1) / 2;

  return {
    limitBytes,
    chunkBytes,
    safeSec,
    fitsInBytes: fits ? Math.min(limitBytes, pagesInUse * PAGE_BYTES) : null,
    evicts: settings.evictions !== 'off',
    segmented: settings.lru_segmented === 'yes',
    hotShare: setting('hot_lru_pct', 20) / 100,
    warmShare: setting('warm_lru_pct', 40) / 100,
    hotAgeFactor: setting('hot_max_factor', 0.2),
    warmAgeFactor: setting('warm_max_factor', 2),
    automove: setting('slab_automove', 0)
      ? { ratio: setting('slab_automove_ratio', 0.8), windowSec: setting('slab_automove_window', 30) }
      : null,
  };
}

export function classOf({ chunkBytes }: NodeShape, itemBytes: number): number {
  const id = chunkBytes.findIndex((size) => size >= itemBytes);
  return id < 0 ? chunkBytes.length - 1 : id;
}
