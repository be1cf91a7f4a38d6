import type { KeyFacts, ListedKey } from '@/lib/engines/cache-node';
import { keyNameOf } from '@/lib/model/key-name';
import type { Key } from '@/lib/model/keys';
import { hashOf, RowTable } from './row-table';
import { DELETED, SEGMENT_BITS, SEGMENT_ROWS, Segment, SLOT_MASK } from './segment';

const known = (figure: number | undefined) => (figure === undefined || Number.isNaN(figure) ? null : figure);

/** The keys of one scan. A row's number is its segment's, shifted, plus its slot, and never changes. */
export class KeyIndex {
  readonly segments: Segment[] = [];
  readonly types: (string | null)[] = [null];
  rows = 0;
  /** Rises whenever a row is added, changed or deleted. */
  version = 0;

  private readonly table = new RowTable((row) => this.segmentOf(row).hashes[row & SLOT_MASK] as number);

  constructor(readonly nodeIds: string[]) {}

  segmentOf(row: number): Segment {
    return this.segments[row >>> SEGMENT_BITS] as Segment;
  }

  /** Returns the new row, or -1 if the node has listed this key before. */
  add(key: ListedKey, node: number): number {
    const hash = hashOf(key.source, key.start, key.end);
    if (this.find(key.source, key.start, key.end, hash, node) >= 0) return -1;
    if (this.rows % SEGMENT_ROWS === 0) this.segments.push(new Segment());
    const row = this.rows++;
    this.segmentOf(row).append(key, hash, node);
    this.describe(row, key);
    this.table.insert(hash, row);
    return row;
  }

  describe(row: number, facts: KeyFacts): void {
    if (!this.types.includes(facts.type)) this.types.push(facts.type);
    this.segmentOf(row).describe(row & SLOT_MASK, facts, this.types.indexOf(facts.type));
    this.version++;
  }

  private find(source: Buffer, start: number, end: number, hash: number, node: number): number {
    return this.table.find(hash, (row) => {
      const [segment, slot] = [this.segmentOf(row), row & SLOT_MASK];
      return segment.nodes[slot] === node && segment.name(slot).compare(source, start, end) === 0;
    });
  }

  rowOf(key: Buffer, nodeId: string): number {
    return this.find(key, 0, key.length, hashOf(key, 0, key.length), this.nodeIds.indexOf(nodeId));
  }

  delete(row: number): void {
    this.segmentOf(row).marks[row & SLOT_MASK] = DELETED;
    this.version++;
  }

  deleteNode(nodeId: string): void {
    const node = this.nodeIds.indexOf(nodeId);
    for (const { count, nodes, marks } of this.segments) {
      for (let slot = 0; slot < count; slot++) if (nodes[slot] === node) marks[slot] = DELETED;
    }
    this.version++;
  }

  name(row: number): Buffer {
    return this.segmentOf(row).name(row & SLOT_MASK);
  }

  key(row: number): Key {
    const [segment, slot, name] = [this.segmentOf(row), row & SLOT_MASK, this.name(row)];
    return {
      id: name.toString('base64url'),
      name: keyNameOf(name),
      node: this.nodeIds[segment.nodes[slot] as number] as string,
      type: this.types[segment.types[slot] as number] ?? null,
      bytes: known(segment.bytes[slot]),
      ttlSec: known(segment.ttl[slot]),
      idleSec: known(segment.idle[slot]),
      slab: segment.slabs[slot] || null,
    };
  }
}
