import type { CacheNode, StoredValue } from '@/lib/engines/cache-node';
import { isFault } from '@/lib/model/fault';
import type { KeyDetail } from '@/lib/model/key-detail';
import type { Decoded } from '@/lib/values/decode';
import { hyperLogLogCount } from '@/lib/values/hyperloglog';

const MAX_COUNTED_BYTES = 64 * 2 ** 20;
const LISTED_BITS = 100;
const OFFSETS_BY_BYTE = Array.from({ length: 256 }, (_, byte) =>
  [0, 1, 2, 3, 4, 5, 6, 7].filter((offset) => byte & (0x80 >> offset)),
);

function bitsOf(data: Buffer) {
  const first: number[] = [];
  let set = 0;
  for (let at = 0; at < data.length; at++) {
    const offsets = OFFSETS_BY_BYTE[data[at] ?? 0] ?? [];
    if (set < LISTED_BITS) for (const offset of offsets) first.push(at * 8 + offset);
    set += offsets.length;
  }
  return { set, countedBytes: data.length, first: first.slice(0, LISTED_BITS) };
}

/**
 * To Redis a HyperLogLog and a bitmap are strings. Only the first has a signature, so any string that no format
 * explains gets its bits counted. The server is asked only about one that was too long to read.
 */
export async function countValue(
  { cache, key, db }: { cache: CacheNode; key: Buffer; db: number | undefined },
  { type, data, length, truncated }: StoredValue,
  { layers }: Decoded,
): Promise<Pick<KeyDetail, 'hyperLogLog' | 'bits'>> {
  if (!cache.countBits || type !== 'string') return {};
  const count = truncated ? null : hyperLogLogCount(data);
  if (count !== null) return { hyperLogLog: { count } };
  if (layers.join() !== 'binary') return {};
  const bits = bitsOf(data);
  if (!truncated || length === null) return { bits };
  const countedBytes = Math.min(length, MAX_COUNTED_BYTES);
  try {
    return { bits: { ...bits, set: await cache.countBits(key, { db, bytes: countedBytes }), countedBytes } };
  } catch (error) {
    if (isFault(error, 'denied', 'unsupported')) return { bits };
    throw error;
  }
}
