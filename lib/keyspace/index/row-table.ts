import { DELETED, SEGMENT_BITS, type Segment, SLOT_MASK } from './segment';

/** FNV-1a, mixed at the end so that both the high and the low bits spread well. */
export function hashOf(source: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (source[at] as number), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

const SHARDS = 256;

/** Finds rows by name and node. It is split into shards so that growing one never stalls the process. */
export class RowTable {
  /** Open addressing; a cell holds its row plus one. */
  private readonly shards = Array.from({ length: SHARDS }, () => new Uint32Array(4));
  private readonly counts = new Uint32Array(SHARDS);

  constructor(private readonly segments: Segment[]) {}

  /** The key's live row; failing that, one that was deleted; failing that, -1. */
  find(source: Uint8Array, start: number, end: number, hash: number, node: number): number {
    const cells = this.shards[hash >>> 24] as Uint32Array;
    const mask = cells.length - 1;
    let found = -1;
    for (let at = hash & mask; cells[at]; at = (at + 1) & mask) {
      const row = (cells[at] as number) - 1;
      const segment = this.segments[row >>> SEGMENT_BITS] as Segment;
      const slot = row & SLOT_MASK;
      if (segment.hashes[slot] !== hash || segment.nodes[slot] !== node) continue;
      if (!segment.holds(slot, source, start, end)) continue;
      if (segment.marks[slot] !== DELETED) return row;
      found = row;
    }
    return found;
  }

  insert(hash: number, row: number): void {
    const shard = hash >>> 24;
    const cells = this.shards[shard] as Uint32Array;
    place(cells, hash, row);
    this.counts[shard] = (this.counts[shard] as number) + 1;
    // Shards fill evenly. With one limit for all, they would all grow in the same moment.
    if ((this.counts[shard] as number) <= cells.length * (0.4 + (0.25 * shard) / SHARDS)) return;
    this.shards[shard] = this.doubled(cells);
  }

  private doubled(cells: Uint32Array) {
    const grown = new Uint32Array(cells.length * 2);
    for (let at = 0; at < cells.length; at++) {
      const row = (cells[at] as number) - 1;
      if (row >= 0)
        place(grown, (this.segments[row >>> SEGMENT_BITS] as Segment).hashes[row & SLOT_MASK] as number, row);
    }
    return grown;
  }
}

function place(cells: Uint32Array, hash: number, row: number): void {
  const mask = cells.length - 1;
  let at = hash & mask;
  while (cells[at]) at = (at + 1) & mask;
  cells[at] = row + 1;
}
