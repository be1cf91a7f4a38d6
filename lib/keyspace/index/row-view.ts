import type { FactName } from '@/lib/engines/cache-node';
import type { KeySort } from '@/lib/model/keys';
import type { KeyIndex } from './key-index';
import { type RowFilter, selectRows, withoutDeleted } from './select-rows';
import { columnOf, mergeRows, sortRows } from './sort-rows';

/** While a view's figures keep changing, it rests this many times as long as its last rebuild took. */
const REST_FACTOR = 4;
/** Keys drift across TTL bounds as time passes. Within this long, paging sees one list. */
const TTL_BOUNDS_HOLD_SEC = 30;

/** The facts that decide which rows are in a view, and where. */
function factsBehind(filter: RowFilter, sort: KeySort | undefined): FactName[] {
  const column = sort && columnOf(sort);
  const facts = new Set<FactName>(column && column !== 'name' ? [column] : []);
  if ((filter.minBytes ?? filter.maxBytes ?? filter.slab) !== undefined) facts.add('bytes');
  if ((filter.minTtlSec ?? filter.maxTtlSec ?? filter.expires) !== undefined) facts.add('ttl');
  if (filter.type !== undefined) facts.add('type');
  return [...facts];
}

/** One filter and order over an index, kept up to date: new rows are merged in and deleted ones taken out. */
export class RowView {
  readonly facts: FactName[];
  private rows: Uint32Array = new Uint32Array(0);
  private seen = { rows: 0, deleted: 0, changes: 0, ageSec: 0 };
  private restUntil = 0;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly index: KeyIndex,
    private readonly filter: RowFilter,
    private readonly sort: KeySort | undefined,
  ) {
    this.facts = factsBehind(filter, sort);
  }

  get size(): number {
    return this.rows.length;
  }

  /** Do not change what it returns. With `mayLag`, it may be a moment behind on all but deletions. */
  current(mayLag: boolean): Promise<Uint32Array> {
    const rows = this.turn.then(() => this.catchUp(mayLag));
    this.turn = rows.catch(() => undefined);
    return rows;
  }

  private async catchUp(mayLag: boolean): Promise<Uint32Array> {
    const { index, filter, sort, seen } = this;
    const startedAt = performance.now();
    const changes = this.facts.reduce((sum, fact) => sum + index.changes[fact], 0);
    const now = { rows: index.rows, deleted: index.deleted, changes, ageSec: index.tick() };
    const hasTtlBounds = (filter.minTtlSec ?? filter.maxTtlSec) !== undefined;
    const outdated = changes !== seen.changes || (hasTtlBounds && now.ageSec - seen.ageSec > TTL_BOUNDS_HOLD_SEC);
    const resting = mayLag && this.size > 0 && startedAt < this.restUntil;

    if (now.deleted !== seen.deleted && (resting || !outdated)) {
      this.rows = await withoutDeleted(index, this.rows);
      seen.deleted = now.deleted;
    }
    if (resting || (!outdated && now.rows === seen.rows)) return this.rows;

    const from = outdated ? 0 : seen.rows;
    const added = await selectRows(index, filter, from, now.rows);
    if (sort) await sortRows(index, added, sort);
    this.rows = from === 0 ? added : await mergeRows(index, this.rows, added, sort);
    this.seen = from === 0 ? now : { ...now, ageSec: seen.ageSec };
    this.restUntil = performance.now() + REST_FACTOR * (performance.now() - startedAt);
    return this.rows;
  }
}
