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
  /** By class id: how many other keys of the class must be used before today's node can evict an item just stored. */
  safeKeys: number[];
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
  slabsBefore: Slab[];
  slabs: Slab[];
}

/**
 * An item leaves through COLD, so whatever is there must first be read or pushed out by a write. The ages in
 * `stats items` give no such bound: each is that of one item, which may have idled in WARM for many times as long.
 */
function safeKeysOf(before: Slab | undefined, after: Slab, coldShare: number): number {
  const keptPages = after.pages >= (before?.pages ?? 0);
  if (keptPages && after.evicted === (before?.evicted ?? 0)) return Number.POSITIVE_INFINITY;
  return coldShare * Math.min(before?.items ?? 0, after.items);
}

export function shapeOf({ before, after, settings, slabsBefore, slabs }: NodeFacts): NodeShape {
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

  const lost = ({ counters, refusals }: Reading) =>
    (counters.evictions ?? Number.NaN) + (refusals?.memory?.errors ?? 0);
  const roomy = (after.gauges.usedBytes ?? limitBytes) < ROOMY * limitBytes;
  const fits = lost(after) === lost(before) && (lost(after) === 0 || roomy);
  const pagesInUse = slabs.reduce((sum, slab) => sum + Math.ceil(slab.usedChunks / (slab.chunksPerPage || 1)), 0);

  const segmented = settings.lru_segmented === 'yes';
  const [hotShare, warmShare] = [setting('hot_lru_pct', 20) / 100, setting('warm_lru_pct', 40) / 100];
  const safeKeys = Array.from(chunkBytes, () => (fits ? Number.POSITIVE_INFINITY : 0));
  for (const slab of fits ? [] : slabs) {
    const earlier = slabsBefore.find(({ id }) => id === slab.id);
    safeKeys[slab.id] = safeKeysOf(earlier, slab, segmented ? 1 - hotShare - warmShare : 1);
  }

  return {
    limitBytes,
    chunkBytes,
    safeKeys,
    fitsInBytes: fits ? Math.min(limitBytes, pagesInUse * PAGE_BYTES) : null,
    evicts: settings.evictions !== 'off',
    segmented,
    hotShare,
    warmShare,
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
