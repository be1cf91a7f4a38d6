import type { ListedKey } from '@/lib/engines/cache-node';
import type { SlicedKey } from '@/lib/engines/slice-source';
import type { Hash } from '@/lib/naming/hashes';

/** Under a wrong hash the first key would seem to end the slice, but this many would not seem to be in order. */
const KEYS_PAST_END = 16;
/** Enough to tell how many more there are. */
const LEAST_COUNTED = 100;
/** A line without its key. */
const LINE_BYTES = 60;
/** More than the socket buffers of both hosts hold. */
const IN_FLIGHT_BYTES = 16 * 2 ** 20;

/** Keeps the keys of the first `extent` buckets from a dump, which goes through the table in order. */
export class SliceCut {
  readonly keys: SlicedKey[] = [];
  inOrder = true;
  private bucket = 0;
  private seen = 0;
  private seenBytes = 0;

  constructor(
    private readonly hash: Hash,
    private readonly buckets: number,
    private readonly extent: number,
  ) {}

  take(key: ListedKey): void {
    const { source, start, end } = key;
    const place = this.hash(source, start, end);
    const bucket = place % this.buckets;
    if (bucket < this.bucket) this.inOrder = false;
    this.bucket = bucket;
    this.seen++;
    this.seenBytes += LINE_BYTES + end - start;
    if (!this.inOrder || bucket >= this.extent) return;
    this.keys.push({ ...key, source: Buffer.from(source.subarray(start, end)), start: 0, end: end - start, place });
  }

  /** Whether the rest of the dump is of no use. */
  get isOver(): boolean {
    return !this.inOrder || this.seen >= this.keys.length + KEYS_PAST_END;
  }

  /** Whether the server cannot have reached its last key. Its own count would not do, as that includes expired ones. */
  get isFarFromEnd(): boolean {
    const leftBytes = (this.seenBytes * (this.buckets - this.bucket - 1)) / (this.bucket + 1);
    return this.inOrder && this.seen >= LEAST_COUNTED && leftBytes > IN_FLIGHT_BYTES;
  }
}
