import { z } from 'zod';
import { Figure } from './metrics';

export const Slab = z.object({
  id: z.number(),
  chunkBytes: z.number(),
  pages: z.number(),
  chunksPerPage: z.number(),
  usedChunks: z.number(),
  freeChunks: z.number(),
  items: z.number(),
  usedBytes: Figure.describe('What the items asked for'),
  roundingBytes: Figure.describe('Lost because a chunk is larger than its item'),
  freeBytes: z.number().describe('Empty chunks, ready for new items of this class'),
  ageSec: Figure.describe('Idle time of the item that is next to go'),
  evicted: Figure,
  evictedUnfetched: Figure,
  evictedAgeSec: Figure.describe('How long the last victim had been idle; null when nothing was evicted'),
  outOfMemory: Figure,
  hits: Figure,
  sets: Figure,
});
export type Slab = z.infer<typeof Slab>;

export const SlabsReply = z.object({
  slabs: z.array(Slab.extend({ evictionsPerSec: Figure.describe('Over the last interval') })),
  limitBytes: Figure,
});
export type SlabsReply = z.infer<typeof SlabsReply>;

export const Database = z.object({ db: z.number(), keys: z.number(), expiring: Figure, averageTtlSec: Figure });
export type Database = z.infer<typeof Database>;

export const DatabasesReply = z.object({
  databases: z.array(Database).describe('Those that hold keys, summed over the primaries, and the default'),
  defaultDb: z.number(),
  count: Figure.describe('How many databases there are, empty ones included; null if the servers do not say'),
  confined: z.boolean().describe('The settings name a database, so a flush that names none empties only that one'),
});

export const MemoryBreakdown = z.object({
  usedBytes: Figure,
  limitBytes: Figure,
  peakBytes: Figure,
  residentBytes: Figure,
  fragmentationRatio: Figure,
  policy: z.string().nullable(),
  parts: z.array(z.object({ name: z.string(), bytes: z.number() })).describe('They add up to `usedBytes`'),
  databases: z.array(Database),
});
export type MemoryBreakdown = z.infer<typeof MemoryBreakdown>;
