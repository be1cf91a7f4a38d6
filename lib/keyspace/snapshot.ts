import { Fault } from '@/lib/model/fault';
import type { KeySelection, KeysQuery, KeysReply, Match } from '@/lib/model/keys';
import { KeyIndex } from './index/key-index';
import { selectRows } from './index/select-rows';
import { sortRows } from './index/sort-rows';
import { matcherOf } from './matcher';

function searchOf({ prefix, contains, glob }: KeySelection): Match | undefined {
  const searches = [prefix && { prefix }, contains && { contains }, glob && { glob }].filter((search) => !!search);
  if (searches.length > 1) throw new Fault('bad-request', 'Search by one of prefix, contains or glob.');
  return searches[0];
}

/** What a scan found, to be searched, sorted and paged without asking the servers again. */
export class Snapshot {
  readonly index: KeyIndex;
  /** Whether keys were left out for want of memory. */
  partial = false;
  private last: { view: string; rows: Promise<Uint32Array> } | undefined;

  constructor(
    readonly cluster: string,
    readonly db: number,
    nodeIds: string[],
  ) {
    this.index = new KeyIndex(nodeIds);
  }

  async page(query: KeysQuery): Promise<KeysReply> {
    const { offset, limit, ...selection } = query;
    const view = JSON.stringify([this.index.version, selection]);
    if (this.last?.view !== view) this.last = { view, rows: this.rows(query) };
    const rows = await this.last.rows;
    return {
      total: rows.length,
      keys: Array.from(rows.subarray(offset, offset + limit), (row) => this.index.key(row)),
    };
  }

  async rows(query: KeySelection): Promise<Uint32Array> {
    const search = searchOf(query);
    const rows = await selectRows(this.index, {
      matcher: search && matcherOf(search),
      node: query.node,
      slab: query.slab,
    });
    if (query.sort) await sortRows(this.index, rows, query.sort);
    return rows;
  }
}
