import type { ListedKey } from '@/lib/engines/cache-node';
import type { SlicedKey } from '@/lib/engines/slice-source';
import type { Hash } from '@/lib/naming/hashes';
import { DumpPosition } from './dump-position';

/** Under a wrong hash the first key would seem to end the slice, but this many would not seem to be in order. */
const KEYS_PAST_END = 16;

/** Keeps the keys of the first `extent` buckets from a dump, which goes through the table in order. */
export class SliceCut extends DumpPosition {
  readonly keys: SlicedKey[] = [];

  constructor(
    hash: Hash,
    buckets: number,
    private readonly extent: number,
  ) {
    super(hash, buckets);
  }

  take(key: ListedKey): void {
    const { source, start, end } = key;
    const place = this.pass(key);
    if (!this.inOrder || this.bucket >= this.extent) return;
    this.keys.push({ ...key, source: Buffer.from(source.subarray(start, end)), start: 0, end: end - start, place });
  }

  /** Whether the rest of the dump is of no use. */
  get isOver(): boolean {
    return !this.inOrder || this.seen >= this.keys.length + KEYS_PAST_END;
  }
}
