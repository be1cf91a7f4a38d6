import type { KeyFacts, ListedKey } from '@/lib/engines/cache-node';

export const SEGMENT_BITS = 15;
export const SEGMENT_ROWS = 1 << SEGMENT_BITS;
export const SLOT_MASK = SEGMENT_ROWS - 1;

/** Bits of `Segment.marks`. */
export const DELETED = 1;
export const FETCHED = 2;
export const NEVER_FETCHED = 4;

/** A run of rows, a column at a time, so that no key needs an object. An unknown figure is NaN. */
export class Segment {
  count = 0;
  /** Every name, back to back: row `slot` is `names[starts[slot]..starts[slot + 1])`. */
  names = Buffer.allocUnsafeSlow(SEGMENT_ROWS * 16);
  readonly starts = new Uint32Array(SEGMENT_ROWS + 1);
  readonly hashes = new Int32Array(SEGMENT_ROWS);
  readonly nodes = new Uint16Array(SEGMENT_ROWS);
  readonly bytes = new Float64Array(SEGMENT_ROWS);
  readonly ttl = new Float64Array(SEGMENT_ROWS);
  readonly idle = new Float64Array(SEGMENT_ROWS);
  /** 0 for none. */
  readonly slabs = new Uint8Array(SEGMENT_ROWS);
  /** A position in the index's list of types. */
  readonly types = new Uint8Array(SEGMENT_ROWS);
  readonly marks = new Uint8Array(SEGMENT_ROWS);

  append({ source, start, end }: ListedKey, hash: number, node: number): number {
    const slot = this.count++;
    let to = this.starts[slot] as number;
    if (to + end - start > this.names.length) this.resize(2 * (to + end - start), to);
    const { names } = this;
    // For names this short, a loop beats the call into Buffer.copy.
    for (let from = start; from < end; from++) names[to++] = source[from] as number;
    this.starts[slot + 1] = to;
    this.hashes[slot] = hash;
    this.nodes[slot] = node;
    if (this.count === SEGMENT_ROWS) this.resize(to, to);
    return slot;
  }

  private resize(size: number, used: number): void {
    const names = Buffer.allocUnsafeSlow(size);
    this.names.copy(names, 0, 0, used);
    this.names = names;
  }

  describe(slot: number, facts: KeyFacts, type: number): void {
    this.bytes[slot] = facts.bytes ?? Number.NaN;
    this.ttl[slot] = facts.ttlSec ?? Number.NaN;
    this.idle[slot] = facts.idleSec ?? Number.NaN;
    this.slabs[slot] = facts.slab ?? 0;
    this.types[slot] = type;
    this.marks[slot] = facts.fetched === null ? 0 : facts.fetched ? FETCHED : NEVER_FETCHED;
  }

  name(slot: number): Buffer {
    return this.names.subarray(this.starts[slot], this.starts[slot + 1]);
  }
}
