import { z } from 'zod';
import { Figure } from './metrics';
import { chunkSizesOf, chunksPerPage, ITEM_HEADER_BYTES, PAGE_BYTES, SlabLayout } from './slab-layout';

/** The header, a CAS value, the key's terminator and the value's CR LF. */
const SLAB_OVERHEAD_BYTES = ITEM_HEADER_BYTES + 8 + 1 + 2;
/** A table entry, the object's header and a share of the table. */
const HEAP_OVERHEAD_BYTES = 32 + 16 + 12;
const EXPIRY_BYTES = 32 + 12;

export const SizingBasis = z.object({
  layout: SlabLayout.nullable().describe('null where memory comes from a heap, as in Redis'),
  nodes: z.number(),
  items: Figure,
  itemBytes: Figure.describe('The mean of key and value together'),
  storedBytes: Figure.describe('The mean that an item really takes, with overhead and rounding'),
  expiringShare: z.number(),
  baseBytes: z.number().describe('What a node uses of its limit when it is empty'),
});
export type SizingBasis = z.infer<typeof SizingBasis>;

export interface Demand {
  items: number;
  keyBytes: number;
  valueBytes: number;
  /** The share to add on top. */
  headroom: number;
  nodes: number;
  /** Replaces the rounding of one size with what the real mix of sizes takes. */
  measuredBytes?: Figure;
}

export const overheadOf = ({ layout, expiringShare }: Pick<SizingBasis, 'layout' | 'expiringShare'>): number =>
  layout ? SLAB_OVERHEAD_BYTES : Math.round(HEAP_OVERHEAD_BYTES + expiringShare * EXPIRY_BYTES);

/** A chunk's share of its page. An item larger than the largest chunk is a chain of them, with a smaller tail. */
function inChunks(bytes: number, layout: SlabLayout): number {
  const tail = bytes % layout.chunkMaxBytes;
  const chunk = chunkSizesOf(layout).find((size) => size >= tail) ?? layout.chunkMaxBytes;
  return bytes - tail + (tail ? PAGE_BYTES / chunksPerPage(chunk) : 0);
}

/** A Redis string with its header, in jemalloc's classes: four to each doubling. */
function onHeap(length: number): number {
  const bytes = length + (length < 256 ? 4 : length < 65_536 ? 6 : 10);
  const step = Math.max(16, 2 ** (Math.ceil(Math.log2(bytes)) - 3));
  return Math.ceil(bytes / step) * step;
}

export function sizeCache({ items, keyBytes, valueBytes, headroom, nodes, measuredBytes }: Demand, basis: SizingBasis) {
  const overheadBytes = overheadOf(basis);
  const wanted = keyBytes + valueBytes + overheadBytes;
  const storedBytes =
    measuredBytes ??
    (basis.layout ? inChunks(wanted, basis.layout) : onHeap(keyBytes) + onHeap(valueBytes) + overheadBytes);
  const dataBytes = items * storedBytes;
  const nodeMb = Math.max(1, Math.ceil(((dataBytes * (1 + headroom)) / nodes + basis.baseBytes) / PAGE_BYTES));
  return {
    overheadBytes,
    roundingBytes: Math.max(0, storedBytes - wanted),
    storedBytes,
    dataBytes,
    nodeMb,
    totalBytes: nodeMb * nodes * PAGE_BYTES,
  };
}
