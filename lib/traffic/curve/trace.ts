import type { TrafficEvent } from '@/lib/engines/traffic-source';
import { pacer } from '@/lib/jobs/pacer';
import { ITEM_HEADER_BYTES } from '@/lib/model/slab-layout';
import { hashOf, oneAtATime } from '@/lib/naming/hashes';

export const HIT = 0;
export const MISS = 1;
export const WRITE = 2;
export const DELETE = 3;

const DEFAULT_ROWS = 2 ** 19;
const HASHES = 2 ** 32;
const SHRINK = 0.7;
/** The header, the CAS number, the byte after the key and the CRLF after the value. */
const ITEM_OVERHEAD = ITEM_HEADER_BYTES + 8 + 1 + 2;
const RECENT_SLOTS = 256;
/** A refill and two reads make an item active. More reads straight after change nothing in a cache of any size. */
const TELLING_HITS = 3;
/** How far back a row can be moved: several times what the logs of a node's threads hold. */
const SORT_ROWS = 8192;

function operationOf({ kind, ok, command }: TrafficEvent): number | null {
  if (kind === 'read') return ok === null ? null : ok ? HIT : MISS;
  if (kind === 'delete') return DELETE;
  // An append is logged with the size of the piece. The next hit tells the item's own.
  return kind === 'write' && ok !== false && command !== 'append' && command !== 'prepend' ? WRITE : null;
}

/**
 * Every operation on a sample of the keys, in a fixed number of rows. When they run out, the sample narrows to the keys
 * with lower hashes, so each key that stays keeps its whole story. Reads and misses are counted over all keys.
 */
export class Trace {
  length = 0;
  readonly total = { events: 0, reads: 0, misses: 0 };
  readonly columns;
  private threshold = HASHES;
  private readonly startSec: number[] = [];
  private readonly recent = Array.from({ length: RECENT_SLOTS }, () => ({ hash: -1, second: -1, hits: 0 }));

  constructor(private readonly rows = DEFAULT_ROWS) {
    this.columns = {
      hash: new Uint32Array(rows),
      /** A second hash: a narrow sample leaves the first too few bits to tell keys apart. */
      check: new Uint32Array(rows),
      node: new Uint16Array(rows),
      operation: new Uint8Array(rows),
      /** Seconds since the node's first event, as the nodes' clocks may differ. */
      time: new Float64Array(rows),
      itemBytes: new Uint32Array(rows),
      /** 0 where it is unknown. */
      slab: new Uint8Array(rows),
      /** 0 for never. */
      ttlSec: new Uint32Array(rows),
      readsBefore: new Uint32Array(rows),
      missesBefore: new Uint32Array(rows),
    };
  }

  get share(): number {
    return this.threshold / HASHES;
  }

  add(node: number, event: TrafficEvent): void {
    this.total.events++;
    const operation = operationOf(event);
    if (operation === null) return;
    const hash = hashOf(event.source, event.start, event.end) >>> 0;
    if (hash < this.threshold && !this.repeats(hash, operation, event.time)) this.append(node, hash, operation, event);
    if (operation === HIT || operation === MISS) this.total.reads++;
    if (operation === MISS) this.total.misses++;
  }

  /**
   * Puts each node's rows in the order that they happened in. Every worker thread has a log of its own, so a refill can
   * arrive before the miss that it answers. The running counts stay where they are.
   */
  async sort(): Promise<void> {
    const pace = pacer();
    const { readsBefore, missesBefore, ...moving } = this.columns;
    const { node, time } = moving;
    const byNode = (a: number, b: number) => (node[a] as number) - (node[b] as number);
    for (let start = 0; start < this.length; start += SORT_ROWS) {
      await pace();
      const length = Math.min(2 * SORT_ROWS, this.length - start);
      const places = Array.from({ length }, (_, at) => start + at).sort(byNode);
      const rows = places.toSorted((a, b) => byNode(a, b) || (time[a] as number) - (time[b] as number));
      for (const column of Object.values(moving)) {
        const unsorted = column.slice(start, start + length);
        for (let at = 0; at < length; at++)
          column[places[at] as number] = unsorted[(rows[at] as number) - start] as number;
      }
    }
  }

  /** Keeps a hot key from crowding the others out of the sample. */
  private repeats(hash: number, operation: number, time: number): boolean {
    const slot = this.recent[hash % RECENT_SLOTS] as (typeof this.recent)[number];
    const second = Math.floor(time / 1000);
    if (slot.hash !== hash || slot.second !== second || operation !== HIT) slot.hits = 0;
    slot.hash = hash;
    slot.second = second;
    return operation === HIT && ++slot.hits > TELLING_HITS;
  }

  private append(node: number, hash: number, operation: number, event: TrafficEvent): void {
    const { columns } = this;
    const row = this.length++;
    this.startSec[node] ??= Math.floor(event.time / 1000);
    columns.hash[row] = hash;
    columns.check[row] = oneAtATime(event.source, event.start, event.end);
    columns.node[row] = node;
    columns.operation[row] = operation;
    columns.time[row] = event.time / 1000 - this.startSec[node];
    columns.itemBytes[row] = ITEM_OVERHEAD + event.end - event.start + (event.bytes ?? 0);
    columns.slab[row] = event.slab ?? 0;
    columns.ttlSec[row] = Math.max(0, event.ttlSec ?? 0);
    columns.readsBefore[row] = this.total.reads;
    columns.missesBefore[row] = this.total.misses;
    while (this.length === this.rows) this.narrow();
  }

  private narrow(): void {
    this.threshold = Math.floor(this.threshold * SHRINK);
    const { hash } = this.columns;
    const kept = new Uint32Array(this.length);
    let count = 0;
    for (let row = 0; row < this.length; row++) if ((hash[row] as number) < this.threshold) kept[count++] = row;
    for (const column of Object.values(this.columns)) {
      for (let row = 0; row < count; row++) column[row] = column[kept[row] as number] as number;
    }
    this.length = count;
  }
}
