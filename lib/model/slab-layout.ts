import { z } from 'zod';

export const PAGE_BYTES = 2 ** 20;
export const ITEM_HEADER_BYTES = 48;
const MAX_CLASSES = 63;

/** memcached's -f, -n and -o slab_chunk_max. */
export const SlabLayout = z.object({ factor: z.number(), minBytes: z.number(), chunkMaxBytes: z.number() });
export type SlabLayout = z.infer<typeof SlabLayout>;

export const defaultLayout: SlabLayout = { factor: 1.25, minBytes: 48, chunkMaxBytes: PAGE_BYTES / 2 };

/** Ascending. A small factor runs out of classes, and then jumps straight to the largest chunk. */
export function chunkSizesOf({ factor, minBytes, chunkMaxBytes }: SlabLayout): number[] {
  const chunks: number[] = [];
  let size = ITEM_HEADER_BYTES + minBytes;
  while (chunks.length < MAX_CLASSES - 1 && size < chunkMaxBytes / factor) {
    const aligned = Math.ceil(size / 8) * 8;
    chunks.push(aligned);
    size = Math.trunc(aligned * factor);
  }
  return [...chunks, chunkMaxBytes];
}

export const chunksPerPage = (chunkBytes: number): number => Math.floor(PAGE_BYTES / chunkBytes);
