import { createHash } from 'node:crypto';

/** An unsigned 32-bit hash of `source[start..end)`. Taking a range spares a scan one object for each key. */
export type Hash = (source: Buffer, start: number, end: number) => number;

export function hashText(hash: Hash, text: string): number {
  const bytes = Buffer.from(text);
  return hash(bytes, 0, bytes.length);
}

/** Jenkins's. libmemcached reads the key as C `char`, which is signed on x86. */
export const oneAtATime: Hash = (source, start, end) => {
  let hash = 0;
  for (let at = start; at < end; at++) {
    hash = (hash + (((source[at] as number) << 24) >> 24)) | 0;
    hash = (hash + (hash << 10)) | 0;
    hash ^= hash >>> 6;
  }
  hash = (hash + (hash << 3)) | 0;
  hash ^= hash >>> 11;
  return (hash + (hash << 15)) >>> 0;
};

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  return crc;
});

export const crc32: Hash = (source, start, end) => {
  let crc = -1;
  for (let at = start; at < end; at++) crc = (crc >>> 8) ^ (CRC_TABLE[(crc ^ (source[at] as number)) & 255] as number);
  return ~crc >>> 0;
};

export const md5Prefix: Hash = (source, start, end) =>
  createHash('md5').update(source.subarray(start, end)).digest().readUInt32LE(0);

export function isAscii(source: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((source[at] as number) > 127) return false;
  return true;
}

/** The absolute value of Java's `String.hashCode`, which runs over UTF-16 units. */
export const stringHashCode: Hash = (source, start, end) => {
  let hash = 0;
  if (isAscii(source, start, end)) {
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + (source[at] as number)) | 0;
  } else {
    const text = source.toString('utf8', start, end);
    for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  }
  return Math.abs(hash);
};

const rotated = (word: number, by: number) => (word << by) | (word >>> (32 - by));
const scrambled = (block: number) => Math.imul(rotated(Math.imul(block, 0xcc9e2d51), 15), 0x1b873593);

/** MurmurHash3 x86-32 with seed 0, of `prefix` followed by the range. */
export function murmur3(prefix: Buffer, source: Buffer, start: number, end: number): number {
  const length = prefix.length + end - start;
  const shift = start - prefix.length;
  let hash = 0;
  let block = 0;
  for (let at = 0; at < length; at++) {
    block |= ((at < prefix.length ? prefix[at] : source[at + shift]) as number) << ((at & 3) << 3);
    if ((at & 3) < 3) continue;
    hash = (Math.imul(rotated(hash ^ scrambled(block), 13), 5) + 0xe6546b64) | 0;
    block = 0;
  }
  hash ^= scrambled(block) ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

const LOOKUP3_MIX = [4, 6, 8, 16, 19, 4];
const LOOKUP3_FINAL = [14, 11, 25, 16, 4, 14, 24];

/** Jenkins's `hashlittle` with seed 0. Each step works on the next of the three words, so they change names. */
export const lookup3: Hash = (source, start, end) => {
  const wordAt = (at: number) => (at < end ? source.readUIntLE(at, Math.min(4, end - at)) : 0);
  let a = (0xdeadbeef + end - start) | 0;
  let [b, c] = [a, a];
  for (let at = start; at < end; at += 12) {
    [a, b, c] = [(a + wordAt(at)) | 0, (b + wordAt(at + 4)) | 0, (c + wordAt(at + 8)) | 0];
    if (at + 12 < end) for (const by of LOOKUP3_MIX) [a, b, c] = [b, (c + b) | 0, (a - c) ^ rotated(c, by)];
    else for (const by of LOOKUP3_FINAL) [a, b, c] = [b, ((c ^ b) - rotated(b, by)) | 0, a];
  }
  return (start < end ? b : c) >>> 0;
};

/** FNV-1a, mixed at the end so that both the high and the low bits spread well. */
export function hashOf(source: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (source[at] as number), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
