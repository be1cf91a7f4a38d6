import { DELETED, SEGMENT_BITS, type Segment, SLOT_MASK } from './segment';

const SHARDS = 256;

/** Finds rows by name and node. It is split into shards so that growing one never stalls the process. */
export class RowTable {
  /**
   * Open addressing. A cell is two numbers: its row plus one, and the hash. With the hash at hand, probing and growing
   * never reach into the segments, where each look would miss the processor's cache.
   */
  private readonly shards = Array.from({ length: SHARDS }, () => new Int32Array(8));
  private readonly counts = new Uint32Array(SHARDS);

  constructor(private readonly segments: Segment[]) {}

  /** The key's live row; failing that, one that was deleted; failing that, -1. */
  find(source: Uint8Array, start: number, end: number, hash: number, node: number): number {
    const cells = this.shards[hash >>> 24] as Int32Array;
    const mask = cells.length - 1;
    let found = -1;
    for (let at = (hash << 1) & mask; cells[at]; at = (at + 2) & mask) {
      if (cells[at + 1] !== hash) continue;
      const row = (cells[at] as number) - 1;
      const segment = this.segments[row >>> SEGMENT_BITS] as Segment;
      const slot = row & SLOT_MASK;
      if (segment.nodes[slot] !== node || !segment.holds(slot, source, start, end)) continue;
      if (segment.marks[slot] !== DELETED) return row;
      found = row;
    }
    return found;
  }

  insert(hash: number, row: number): void {
    const shard = hash >>> 24;
    const cells = this.shards[shard] as Int32Array;
    place(cells, hash, row + 1);
    this.counts[shard] = (this.counts[shard] as number) + 1;
    // Shards fill evenly. With one limit for all, they would all grow in the same moment.
    const maxLoad = 0.55 + (0.2 * shard) / SHARDS;
    if ((this.counts[shard] as number) * 2 > cells.length * maxLoad) this.shards[shard] = doubled(cells);
  }
}

function place(cells: Int32Array, hash: number, entry: number): void {
  const mask = cells.length - 1;
  let at = (hash << 1) & mask;
  while (cells[at]) at = (at + 2) & mask;
  cells[at] = entry;
  cells[at + 1] = hash;
}

function doubled(cells: Int32Array) {
  const grown = new Int32Array(cells.length * 2);
  for (let at = 0; at < cells.length; at += 2)
    if (cells[at]) place(grown, cells[at + 1] as number, cells[at] as number);
  return grown;
}
