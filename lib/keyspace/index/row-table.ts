/** FNV-1a, mixed at the end so that both the high and the low bits spread well. */
export function hashOf(source: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (source[at] as number), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

const SHARDS = 256;

/** Finds rows by the hash of their name. It is split into shards so that growing one never stalls the process. */
export class RowTable {
  /** Open addressing; a cell holds its row plus one. */
  private readonly shards = Array.from({ length: SHARDS }, () => new Uint32Array(16));
  private readonly counts = new Uint32Array(SHARDS);

  constructor(private readonly hashOfRow: (row: number) => number) {}

  find(hash: number, isIt: (row: number) => boolean): number {
    const cells = this.shards[hash >>> 24] as Uint32Array;
    const mask = cells.length - 1;
    for (let at = hash & mask; cells[at]; at = (at + 1) & mask) {
      const row = (cells[at] as number) - 1;
      if (this.hashOfRow(row) === hash && isIt(row)) return row;
    }
    return -1;
  }

  insert(hash: number, row: number): void {
    const shard = hash >>> 24;
    const cells = this.shards[shard] as Uint32Array;
    place(cells, hash, row);
    this.counts[shard] = (this.counts[shard] as number) + 1;
    if ((this.counts[shard] as number) * 2 <= cells.length) return;
    const grown = new Uint32Array(cells.length * 2);
    for (const cell of cells) if (cell) place(grown, this.hashOfRow(cell - 1), cell - 1);
    this.shards[shard] = grown;
  }
}

function place(cells: Uint32Array, hash: number, row: number): void {
  const mask = cells.length - 1;
  let at = hash & mask;
  while (cells[at]) at = (at + 1) & mask;
  cells[at] = row + 1;
}
