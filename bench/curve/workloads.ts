import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { seeded } from '@/lib/demo/random';
import { zipf } from './traffic';

const MAX_VALUE_BYTES = 2 ** 19;

export interface Workload {
  name: string;
  megabytes: number;
  /** The keys that are read, in order. Each is stored after a miss. */
  reads: Uint32Array;
  bytesOf(key: number): number;
  ttlSecOf?(key: number): number;
  /** Of the reads, the share that is followed by an overwrite of some key, and as many by a delete. */
  changes?: number;
  /** The least that it may take where the clock matters: for TTLs, and on Redis. */
  seconds: number;
  sliceKeys?: number;
  /** The servers that it is compared with hold as many items, each this many times smaller, in chunks of this size. */
  miniature?: { times: number; chunkBytes: number };
}

const drawn = (keys: number, length: number) => Uint32Array.from({ length }, zipf(0.9, keys)(seeded(7)));

export const synthetic = (): Workload[] => [
  { name: 'Zipf', megabytes: 16, reads: drawn(300_000, 300_000), bytesOf: () => 1000, seconds: 60, sliceKeys: 2500 },
  {
    name: 'mixed',
    megabytes: 48,
    reads: drawn(300_000, 300_000),
    bytesOf: (key) => [200, 1000, 3000, 12_000][key % 4] as number,
    ttlSecOf: (key) => [0, 20, 45][key % 3] as number,
    changes: 0.02,
    seconds: 70,
    sliceKeys: 2500,
  },
];

/** Servers of 2, 4 and 8 GB would not fit beside each other on most machines, so only the one that is read is large. */
export const large = (): Workload => ({
  name: '2 GB',
  megabytes: 2048,
  reads: drawn(2_000_000, 1_200_000),
  bytesOf: () => 25_600,
  seconds: 0,
  miniature: { times: 64, chunkBytes: 512 },
});

/** A file, plain or gzipped, with a line `KEY VALUE_BYTES` for each read. */
export function traced(path: string, megabytes: number, seconds: number): Workload {
  const file = readFileSync(path);
  const lines = (path.endsWith('.gz') ? gunzipSync(file) : file).toString().trim().split('\n');
  const ids = new Map<string, number>();
  const sizes: number[] = [];
  const reads = Uint32Array.from(lines, (line, at) => {
    const [key = '', size] = line.trim().split(/\s+/);
    const bytes = Number(size);
    if (!Number.isInteger(bytes) || bytes < 1 || bytes > MAX_VALUE_BYTES)
      throw new Error(`Line ${at + 1} of ${path} is not a key and a size from 1 to ${MAX_VALUE_BYTES}.`);
    if (!ids.has(key)) ids.set(key, sizes.push(bytes) - 1);
    return ids.get(key) as number;
  });
  const name = basename(path).replace(/\..*/, '');
  return { name, megabytes, reads, bytesOf: (key) => sizes[key] as number, seconds, sliceKeys: 2000 };
}
