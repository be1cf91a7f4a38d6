import type { ListedKey } from '@/lib/engines/cache-node';

export const SEGMENT_BITS = 15;
export const SEGMENT_ROWS = 1 << SEGMENT_BITS;
export const SLOT_MASK = SEGMENT_ROWS - 1;

/** Bits of `Segment.marks`. A deleted row has no other. */
export const DELETED = 1;
export const FETCHED = 2;
export const NEVER_FETCHED = 4;

/** What one row takes in the columns, without its name. */
export const COLUMN_BYTES = 34;

function widened<Column extends { set(from: Column): void }>(from: Column, to: Column): Column {
  to.set(from);
  return to;
}

/**
 * A run of rows, a column at a time, so that no key needs an object. An unknown figure is NaN. Growing replaces the
 * columns, so read `count` together with them.
 */
export class Segment {
  count = 0;
  /** Every name, back to back: row `slot` is `names[starts[slot]..starts[slot + 1])`. */
  names = Buffer.allocUnsafeSlow(0);
  starts = new Uint32Array(1);
  hashes = new Int32Array(0);
  nodes = new Uint16Array(0);
  bytes = new Float64Array(0);
  /** Counted from the start of the scan: take `KeyIndex.ageSec` off for what is left now. */
  ttl = new Float64Array(0);
  /** As it was when the key was looked at. Exact to the second for 194 days. */
  idle = new Float32Array(0);
  /** 0 for none. */
  slabs = new Uint8Array(0);
  /** A position in the index's list of types. */
  types = new Uint8Array(0);
  marks = new Uint8Array(0);
  /** The `FACT_BITS` of what the server has not been asked yet. */
  unasked = new Uint8Array(0);

  get capacity(): number {
    return this.hashes.length;
  }

  get nameBytes(): number {
    return this.starts[this.count] as number;
  }

  /** The caller has made room. */
  append({ source, start, end }: ListedKey, hash: number, node: number): number {
    const slot = this.count++;
    let to = this.starts[slot] as number;
    const { names } = this;
    // For names this short, a loop beats the call into Buffer.copy.
    for (let from = start; from < end; from++) names[to++] = source[from] as number;
    this.starts[slot + 1] = to;
    this.hashes[slot] = hash;
    this.nodes[slot] = node;
    return slot;
  }

  resizeNames(size: number): void {
    const names = Buffer.allocUnsafeSlow(size);
    this.names.copy(names, 0, 0, this.nameBytes);
    this.names = names;
  }

  widen(rows: number): void {
    this.starts = widened(this.starts, new Uint32Array(rows + 1));
    this.hashes = widened(this.hashes, new Int32Array(rows));
    this.nodes = widened(this.nodes, new Uint16Array(rows));
    this.bytes = widened(this.bytes, new Float64Array(rows));
    this.ttl = widened(this.ttl, new Float64Array(rows));
    this.idle = widened(this.idle, new Float32Array(rows));
    this.slabs = widened(this.slabs, new Uint8Array(rows));
    this.types = widened(this.types, new Uint8Array(rows));
    this.marks = widened(this.marks, new Uint8Array(rows));
    this.unasked = widened(this.unasked, new Uint8Array(rows));
  }

  holds(slot: number, source: Uint8Array, start: number, end: number): boolean {
    const { names, starts } = this;
    let at = starts[slot] as number;
    if ((starts[slot + 1] as number) - at !== end - start) return false;
    for (let from = start; from < end; from++) if (names[at++] !== source[from]) return false;
    return true;
  }

  name(slot: number): Buffer {
    return this.names.subarray(this.starts[slot], this.starts[slot + 1]);
  }
}
