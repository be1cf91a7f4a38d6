import type { CacheNode } from '@/lib/engines/cache-node';
import type { KeySize } from '@/lib/engines/key-mover';
import { Fault } from '@/lib/model/fault';
import { typeTitleOf } from '@/lib/model/key-types';
import { formatBytes } from '@/lib/model/units';

/** A string is one block of memory. Any other type is copied, and freed, a member at a time while all clients wait. */
export const limitOf = (type: string | null): number => (type === 'string' ? 32 : 8) * 2 ** 20;

const PAGE_BYTES = 2 ** 20;
/** A key's own bookkeeping, beside its name and value. */
const ENTRY_BYTES = 100;

function whyTooLarge({ type, bytes }: KeySize): string | null {
  const what = typeTitleOf(type ?? 'key');
  if (bytes === null) return type === 'string' ? null : `is a ${what} whose size the server does not tell`;
  if (bytes <= limitOf(type)) return null;
  return `is a ${what} of about ${formatBytes(bytes)}, and the limit is ${formatBytes(limitOf(type))}`;
}

export function requireCopyable(size: KeySize): void {
  const why = whyTooLarge(size);
  if (why) throw new Fault('too-large', `Copying could stall the server: the key ${why}. Nothing was changed.`);
}

export function requireReplaceable(size: KeySize): void {
  const why = size.type === 'string' ? null : whyTooLarge(size);
  if (!why) return;
  throw new Fault(
    'too-large',
    `Overwriting could stall the server: the key of that name ${why}. Delete it first, which frees it in the background. Nothing was changed.`,
  );
}

/** memcached stores an item in a free chunk of its class, or else in a page that no class has yet. */
async function fitsSlabs(cache: CacheNode, bytes: number): Promise<boolean> {
  const [slabs, stats] = await Promise.all([cache.slabs(), cache.stats('general')]);
  const unassigned = Number(stats.limit_maxbytes) - slabs.reduce((sum, { pages }) => sum + pages * PAGE_BYTES, 0);
  const own = slabs.find(({ chunkBytes }) => chunkBytes >= bytes);
  return Number.isNaN(unassigned) || unassigned + (own?.freeBytes ?? 0) >= bytes;
}

/** Redis holds the command as well as the value that it makes of it. */
async function fitsHeap(cache: CacheNode, bytes: number): Promise<boolean> {
  const { usedBytes, limitBytes } = await cache.memory();
  return usedBytes === null || limitBytes === null || limitBytes - usedBytes >= 2 * (bytes + ENTRY_BYTES);
}

/** A node that withholds its figures may be full, but that is no ground to refuse. */
export async function requireRoom(cache: CacheNode, bytes: number): Promise<void> {
  const { slabs, memory } = cache.capabilities();
  const fits = slabs.available ? fitsSlabs : memory.available ? fitsHeap : null;
  if (!fits || (await fits(cache, bytes))) return;
  throw new Fault(
    'no-room',
    `${cache.address} has no free memory for a copy of ${formatBytes(bytes)}, so it would evict other keys or refuse. Nothing was changed. Allow evictions to go ahead.`,
  );
}
