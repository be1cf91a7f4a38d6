import type { ListedKey } from '@/lib/engines/cache-node';
import type { Hash } from '@/lib/naming/hashes';

/** Enough to tell how many more there are. */
const LEAST_COUNTED = 100;
/** A line without its key. */
const LINE_BYTES = 60;
/** More than the socket buffers of both hosts hold. */
const IN_FLIGHT_BYTES = 16 * 2 ** 20;

/** How far a dump has come through the hash table, by every key from some point on. */
export class DumpPosition {
  inOrder = true;
  protected bucket = 0;
  protected seen = 0;
  private firstBucket = 0;
  private seenBytes = 0;

  constructor(
    private readonly hash: Hash,
    private readonly buckets: number,
  ) {}

  /** Gives the key's hash. */
  pass({ source, start, end }: ListedKey): number {
    const place = this.hash(source, start, end);
    const bucket = place % this.buckets;
    if (bucket < this.bucket) this.inOrder = false;
    if (this.seen++ === 0) this.firstBucket = bucket;
    this.bucket = bucket;
    this.seenBytes += LINE_BYTES + end - start;
    return place;
  }

  /** Whether the server cannot have reached its last key. Its own count would not do, as that includes expired ones. */
  get isFarFromEnd(): boolean {
    const leftBytes = (this.seenBytes * (this.buckets - this.bucket - 1)) / (this.bucket - this.firstBucket + 1);
    return this.inOrder && this.seen >= LEAST_COUNTED && leftBytes > IN_FLIGHT_BYTES;
  }
}
