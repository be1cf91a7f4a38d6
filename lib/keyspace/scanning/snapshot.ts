import type { FactName } from '@/lib/engines/cache-node';
import { Fault } from '@/lib/model/fault';
import type { KeySelection, KeysQuery, KeysReply, Match, PendingFacts } from '@/lib/model/keys';
import { type Matcher, matcherOf } from '@/lib/naming/matcher';
import { KeyIndex } from '../index/key-index';
import { RowView } from '../index/row-view';
import { type FactSource, ScanFacts } from './scan-facts';

const MAX_VIEWS = 16;
/** The kept views together hold at most this many times the index's rows. */
const VIEW_ROWS_FACTOR = 3;
/** Keys that turn out to be gone leave a page short, so it is filled again, this often at most. */
const MAX_REFILLS = 3;

function matchersOf({ prefix, contains, glob, namespace, ignoreCase }: KeySelection): Matcher[] {
  const searches: Match[] = [prefix && { prefix }, contains && { contains }, glob && { glob }].filter((one) => !!one);
  if (searches.length > 1) throw new Fault('bad-request', 'Search by one of prefix, contains or glob.');
  const cased = searches.map((search): Match => ({ ...search, ignoreCase: ignoreCase === 'true' }));
  return [...cased, ...(namespace ? [{ namespace }] : [])].map(matcherOf);
}

export interface SnapshotOptions {
  /** Whom to ask for what the listing left out, in the order of `nodeIds`. */
  sources?: FactSource[];
  /** Whether a page's rows are completed even if no filter or sort needs it. */
  completePages?: boolean;
  mayGrowBy?: (bytes: number) => boolean;
}

/** What a scan found, to be searched, sorted and paged without listing again. */
export class Snapshot {
  readonly index: KeyIndex;
  readonly facts: ScanFacts;
  /** Whether its scan is still running. */
  filling = false;
  /** Of all keys, the share that it was drawn from: below 1 for a sample, and null until that is known. */
  share: number | null = 1;
  /** The most recently used comes last. */
  private readonly views = new Map<string, RowView>();

  constructor(
    readonly cluster: string,
    readonly db: number,
    nodeIds: string[],
    private readonly options: SnapshotOptions = {},
  ) {
    this.index = new KeyIndex(nodeIds, options.mayGrowBy);
    this.facts = new ScanFacts(this.index, options.sources ?? [], db);
  }

  /** Whether keys were left out for want of memory. */
  get partial(): boolean {
    return this.index.unlisted > 0;
  }

  /**
   * Has these facts asked for every key that lacks them, and says how far that has come: null when it is done.
   * Without `wait`, ask again every few seconds to keep it going. Nothing waits on a scan that is running.
   */
  async learn(facts: readonly FactName[], wait: boolean): Promise<PendingFacts | null> {
    const scanIsAsking = (fact: FactName) => fact === 'bytes' && this.filling && this.options.completePages;
    await this.facts.learn(
      facts.filter((fact) => !scanIsAsking(fact)),
      wait && !this.filling,
    );
    return this.facts.pending(facts);
  }

  /** Every row of a selection, in its order. Do not change what it returns. */
  async rows(selection: KeySelection): Promise<Uint32Array> {
    const view = this.viewOf(selection);
    const pending = await this.learn(view.facts, true);
    if (pending?.error) throw new Fault('unreachable', pending.error);
    return view.current(false);
  }

  async page({ offset, limit, wait, ...selection }: KeysQuery): Promise<KeysReply> {
    const { index } = this;
    const view = this.viewOf(selection);
    const pending = await this.learn(view.facts, wait !== 'false');
    const everything = Object.values(selection).every((part) => part === undefined || part === '');
    for (let refills = 0; ; refills++) {
      const { deleted } = index;
      const rows = everything && deleted === 0 ? undefined : await view.current(this.filling || pending !== null);
      const total = rows?.length ?? index.rows;
      const length = Math.max(0, Math.min(limit, total - offset));
      const page = rows?.subarray(offset, offset + limit) ?? Uint32Array.from({ length }, (_, at) => offset + at);
      if (this.options.completePages) await this.facts.complete(page);
      const live = page.filter((row) => !index.isDeleted(row));
      if (live.length < page.length && refills < MAX_REFILLS) continue;
      this.trimViews();
      return { total: total - page.length + live.length, keys: Array.from(live, (row) => index.key(row)), pending };
    }
  }

  private viewOf(selection: KeySelection): RowView {
    const name = JSON.stringify(selection, Object.keys(selection).sort());
    const view =
      this.views.get(name) ??
      new RowView(this.index, { ...selection, matchers: matchersOf(selection) }, selection.sort);
    this.views.delete(name);
    this.views.set(name, view);
    this.trimViews();
    return view;
  }

  private trimViews(): void {
    let held = 0;
    for (const [age, [name, { size }]] of [...this.views].reverse().entries()) {
      held += size;
      if (age >= MAX_VIEWS || held > VIEW_ROWS_FACTOR * this.index.rows) this.views.delete(name);
    }
  }
}
