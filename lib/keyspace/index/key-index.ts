import type { FactName, KeyFacts, ListedKey } from '@/lib/engines/cache-node';
import { clippedNameOf } from '@/lib/model/key-name';
import { type Key, NEVER_EXPIRES } from '@/lib/model/keys';
import { hashOf } from '@/lib/naming/hashes';
import { RowTable } from './row-table';
import {
  COLUMN_BYTES,
  DELETED,
  FETCHED,
  NEVER_FETCHED,
  SEGMENT_BITS,
  SEGMENT_ROWS,
  Segment,
  SLOT_MASK,
} from './segment';

export const FACTS: readonly FactName[] = ['bytes', 'type', 'ttl', 'idle'];
export const FACT_BITS: Record<FactName, number> = { bytes: 1, type: 2, ttl: 4, idle: 8 };
const EVERY_FACT = 15;

/** What `add` returns in place of a row. */
export const REPEATED = -1;
export const NO_ROOM = -2;

const FIRST_ROWS = 64;
/** A row's columns, and its share of the row table and of the kept views. */
const ROW_BYTES = COLUMN_BYTES + 22 + 12;

const known = (figure: number | undefined) => (figure === undefined || Number.isNaN(figure) ? null : figure);
const marksOf = ({ fetched }: KeyFacts) => (fetched === null ? 0 : fetched ? FETCHED : NEVER_FETCHED);

/** The keys of one scan. A row's number is its segment's, shifted, plus its slot, and never changes. */
export class KeyIndex {
  readonly segments: Segment[] = [];
  readonly types: (string | null)[] = [null];
  rows = 0;
  deleted = 0;
  /** Keys that were counted and not kept, for want of memory. */
  unlisted = 0;
  /** What it is charged to the memory budget. */
  heldBytes = 0;
  /** Rises whenever a row is added, changed or deleted. */
  version = 0;
  /** Rises when that fact of an existing row changes. */
  readonly changes: Record<FactName, number> = { bytes: 0, type: 0, ttl: 0, idle: 0 };
  /** Since the scan began, as of the last `tick`. */
  ageSec = 0;

  private readonly startedAt = performance.now();
  private readonly table = new RowTable(this.segments);
  private readonly unaskedRows = { bytes: 0, type: 0, ttl: 0, idle: 0 };

  constructor(
    readonly nodeIds: string[],
    private readonly mayGrowBy: (bytes: number) => boolean = () => true,
  ) {}

  /** Brings `ageSec` up to date, which is too dear to do for each key. */
  tick(): number {
    this.ageSec = Math.floor((performance.now() - this.startedAt) / 1000);
    return this.ageSec;
  }

  segmentOf(row: number): Segment {
    return this.segments[row >>> SEGMENT_BITS] as Segment;
  }

  /** Returns the new row, `REPEATED` if the node has listed this key before, or `NO_ROOM`. */
  add(key: ListedKey, node: number, nameOnly = false): number {
    const hash = hashOf(key.source, key.start, key.end);
    if (this.table.find(key.source, key.start, key.end, hash, node) >= 0) return REPEATED;
    const row = this.append(key, hash, node, nameOnly);
    if (row === NO_ROOM) this.unlisted++;
    return row;
  }

  /** For a key that was written since: changes its row, or gives it one. */
  put(name: Buffer, nodeId: string, facts: KeyFacts): void {
    const node = this.nodeIds.indexOf(nodeId);
    if (node < 0) return;
    this.tick();
    const row = this.rowOf(name, nodeId);
    if (row >= 0) this.describe(row, facts);
    else {
      const key = { ...facts, source: name, start: 0, end: name.length };
      this.append(key, hashOf(name, 0, name.length), node, false);
    }
  }

  private append(key: ListedKey, hash: number, node: number, nameOnly: boolean): number {
    const segment = this.unlisted > 0 ? undefined : this.segmentWithRoom(key.end - key.start);
    if (!segment) return NO_ROOM;
    const slot = segment.append(key, hash, node);
    segment.bytes[slot] = key.bytes ?? Number.NaN;
    segment.ttl[slot] = this.ttlOf(key);
    segment.idle[slot] = key.idleSec ?? Number.NaN;
    segment.slabs[slot] = key.slab ?? 0;
    segment.types[slot] = this.typeOf(key);
    segment.marks[slot] = marksOf(key);
    if (nameOnly) {
      segment.unasked[slot] = EVERY_FACT;
      const { unaskedRows } = this;
      unaskedRows.bytes++;
      unaskedRows.type++;
      unaskedRows.ttl++;
      unaskedRows.idle++;
    }
    this.version++;
    this.table.insert(hash, this.rows);
    return this.rows++;
  }

  private segmentWithRoom(nameLength: number): Segment | undefined {
    const last = this.segments[this.segments.length - 1];
    const segment = last && last.count < SEGMENT_ROWS ? last : new Segment();
    const { count, capacity, names } = segment;
    const needed = segment.nameBytes + nameLength;
    if (count < capacity && needed <= names.length) return segment;

    // The first segment starts small. Later ones start whole, with room for names like those before.
    const follows = last && last !== segment;
    const rows = count < capacity ? capacity : follows ? SEGMENT_ROWS : Math.max(FIRST_ROWS, capacity * 2);
    const expected = follows ? Math.max(needed, last.nameBytes * 1.05) : needed * 1.25;
    const nameBytes = needed <= names.length ? names.length : Math.ceil(expected);
    const cost = (rows - capacity) * ROW_BYTES + nameBytes - names.length;
    if (!this.mayGrowBy(cost)) return undefined;
    this.heldBytes += cost;
    if (rows > capacity) segment.widen(rows);
    if (nameBytes > names.length) segment.resizeNames(nameBytes);
    if (segment !== last) this.segments.push(segment);
    return segment;
  }

  private ttlOf({ ttlSec }: KeyFacts): number {
    return ttlSec === null ? Number.NaN : ttlSec === NEVER_EXPIRES ? ttlSec : ttlSec + this.ageSec;
  }

  private typeOf({ type }: KeyFacts): number {
    const { types } = this;
    for (let at = 0; at < types.length; at++) if (types[at] === type) return at;
    return types.push(type) - 1;
  }

  /** Takes the facts that were asked for, and leaves the row's others. */
  describe(row: number, facts: KeyFacts, asked = FACTS): void {
    if (this.isDeleted(row)) return;
    const [segment, slot] = [this.segmentOf(row), row & SLOT_MASK];
    for (const fact of asked) {
      if (fact === 'bytes') {
        segment.bytes[slot] = facts.bytes ?? Number.NaN;
        segment.slabs[slot] = facts.slab ?? 0;
      } else if (fact === 'idle') {
        segment.idle[slot] = facts.idleSec ?? Number.NaN;
        segment.marks[slot] = marksOf(facts);
      } else if (fact === 'ttl') segment.ttl[slot] = this.ttlOf(facts);
      else segment.types[slot] = this.typeOf(facts);
      this.changes[fact]++;
      this.settle(segment, slot, fact);
    }
    this.version++;
  }

  private settle({ unasked }: Segment, slot: number, fact: FactName): void {
    const bits = unasked[slot] as number;
    if (!(bits & FACT_BITS[fact])) return;
    unasked[slot] = bits & ~FACT_BITS[fact];
    this.unaskedRows[fact]--;
  }

  /** How many rows the server has yet to be asked this about. */
  unasked(fact: FactName): number {
    return this.unaskedRows[fact];
  }

  /** -1 if the key has no row, or has been deleted. */
  rowOf(key: Buffer, nodeId: string, hash = hashOf(key, 0, key.length)): number {
    const row = this.table.find(key, 0, key.length, hash, this.nodeIds.indexOf(nodeId));
    return row < 0 || this.isDeleted(row) ? -1 : row;
  }

  isDeleted(row: number): boolean {
    return this.segmentOf(row).marks[row & SLOT_MASK] === DELETED;
  }

  delete(row: number): void {
    if (this.isDeleted(row)) return;
    const segment = this.segmentOf(row);
    const slot = row & SLOT_MASK;
    segment.marks[slot] = DELETED;
    if (segment.unasked[slot]) for (const fact of FACTS) this.settle(segment, slot, fact);
    this.deleted++;
    this.version++;
  }

  deleteNode(nodeId: string): void {
    const node = this.nodeIds.indexOf(nodeId);
    for (const [number, { count, nodes }] of this.segments.entries()) {
      for (let slot = 0; slot < count; slot++) if (nodes[slot] === node) this.delete((number << SEGMENT_BITS) + slot);
    }
  }

  name(row: number): Buffer {
    return this.segmentOf(row).name(row & SLOT_MASK);
  }

  key(row: number, nameOf = clippedNameOf): Key {
    const [segment, slot, name] = [this.segmentOf(row), row & SLOT_MASK, this.name(row)];
    const ttl = known(segment.ttl[slot]);
    return {
      id: name.toString('base64url'),
      name: nameOf(name),
      node: this.nodeIds[segment.nodes[slot] as number] as string,
      type: this.types[segment.types[slot] as number] ?? null,
      bytes: known(segment.bytes[slot]),
      ttlSec: ttl === null || ttl === NEVER_EXPIRES ? ttl : Math.max(0, ttl - this.tick()),
      idleSec: known(segment.idle[slot]),
      slab: segment.slabs[slot] || null,
    };
  }
}
