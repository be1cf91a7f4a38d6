import type { Slab } from '@/lib/model/memory';
import { chunkSizesOf, chunksPerPage, ITEM_HEADER_BYTES, PAGE_BYTES, type SlabLayout } from '@/lib/model/slab-layout';
import type { Stats } from '@/lib/model/stats';
import { figure } from './facts';

/** Ascending by size. */
type Sizes = { bytes: number; count: number }[];

const SPREAD_POINTS = 16;
/** A layout whose classes end further below the largest chunk would be ruinous once larger items arrive. */
const MAX_LAST_STEP = 4;
/** -n is raised no further, since every smaller item that arrives later pays for it. */
const MAX_MIN_BYTES = 1024;

export const layoutOf = (settings: Stats): SlabLayout => ({
  factor: figure(settings, 'growth_factor'),
  minBytes: figure(settings, 'chunk_size'),
  chunkMaxBytes: figure(settings, 'slab_chunk_max'),
});

/** Each 32-byte bucket counts at its upper end. null unless it covers the items: tracking can be turned on late. */
function trackedSizes(stats: Stats, slabs: Slab[]): Sizes | null {
  const sizes = Object.entries(stats)
    .filter(([name]) => /^\d+$/.test(name))
    .map(([name, count]) => ({ bytes: Number(name), count: Number(count) }));
  const tracked = sizes.reduce((sum, { count }) => sum + count, 0);
  const held = slabs.reduce((sum, { usedChunks }) => sum + usedChunks, 0);
  return Math.abs(tracked - held) <= held * 0.02 ? sizes : null;
}

/** Spread as widely around each class's mean as the class allows: a layout fitted to the means alone would flatter. */
function estimatedSizes(slabs: Slab[], layout: SlabLayout): Sizes {
  const chunks = chunkSizesOf(layout);
  return slabs.flatMap(({ chunkBytes, usedChunks, usedBytes }) => {
    if (usedChunks === 0) return [];
    const mean = usedBytes === null ? chunkBytes : usedBytes / usedChunks;
    const floor = chunks.findLast((size) => size < chunkBytes) ?? ITEM_HEADER_BYTES;
    const reach = Math.max(0, Math.min(mean - floor, chunkBytes - mean));
    return Array.from({ length: SPREAD_POINTS }, (_, at) => ({
      bytes: mean + reach * ((2 * at) / (SPREAD_POINTS - 1) - 1),
      count: usedChunks / SPREAD_POINTS,
    }));
  });
}

function pagesFor(sizes: Sizes, chunks: number[]): number {
  let [pages, at] = [0, 0];
  for (const chunk of chunks) {
    const isLast = chunk === chunks.at(-1);
    let count = 0;
    for (let size = sizes[at]; size && (isLast || size.bytes <= chunk); size = sizes[++at]) {
      count += size.count * Math.ceil(size.bytes / chunk);
    }
    pages += Math.ceil(count / chunksPerPage(chunk));
  }
  return pages;
}

/** The -f and -n that hold today's items in the fewest pages. Of equals, the one that changes least. */
export function bestLayout(slabs: Slab[], sizeStats: Stats, current: SlabLayout) {
  const tracked = trackedSizes(sizeStats, slabs);
  const sizes = (tracked ?? estimatedSizes(slabs, current)).sort((a, b) => a.bytes - b.bytes);
  const pagesNow = slabs.reduce((sum, slab) => sum + Math.ceil(slab.usedChunks / (slab.chunksPerPage || 1)), 0);
  const fitted = Math.min(MAX_MIN_BYTES, Math.ceil((sizes[0]?.bytes ?? 0) / 8) * 8 - ITEM_HEADER_BYTES);
  let best = { layout: current, pages: pagesNow };
  for (const minBytes of new Set([current.minBytes, Math.max(8, fitted)])) {
    for (let percent = 125; percent >= 105; percent--) {
      const layout = { ...current, factor: percent / 100, minBytes };
      const chunks = chunkSizesOf(layout);
      if ((chunks.at(-2) ?? 0) * MAX_LAST_STEP < layout.chunkMaxBytes) continue;
      const pages = pagesFor(sizes, chunks);
      if (pages < best.pages) best = { layout, pages };
    }
  }
  return {
    layout: best.layout,
    tracked: tracked !== null,
    bytesNow: pagesNow * PAGE_BYTES,
    savedBytes: (pagesNow - best.pages) * PAGE_BYTES,
  };
}
