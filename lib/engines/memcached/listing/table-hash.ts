import { createXXHash3 } from 'hash-wasm';
import { type Hash, lookup3, murmur3 } from '@/lib/naming/hashes';

const NO_PREFIX = Buffer.alloc(0);

async function xxh3(): Promise<Hash> {
  const hasher = await createXXHash3();
  return (source, start, end) => {
    const digest = hasher.init().update(source.subarray(start, end)).digest('binary');
    // memcached keeps the low half.
    return new DataView(digest.buffer, digest.byteOffset).getUint32(4);
  };
}

/** By `hash_algorithm`, the hash whose low bits are a key's bucket. */
export const TABLE_HASHES = new Map<string | undefined, () => Promise<Hash>>([
  ['murmur3', async () => (source, start, end) => murmur3(NO_PREFIX, source, start, end)],
  ['jenkins', async () => lookup3],
  ['xxh3', xxh3],
]);
