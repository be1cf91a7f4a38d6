import { setTimeout as sleep } from 'node:timers/promises';
import type { CacheNode, FactName } from '@/lib/engines/cache-node';
import { pacer } from '@/lib/jobs/pacer';
import { problemOf } from '@/lib/model/fault';
import type { PendingFacts } from '@/lib/model/keys';
import { FACT_BITS, FACTS, type KeyIndex } from '../index/key-index';
import { SEGMENT_BITS, SLOT_MASK } from '../index/segment';

const BATCH = 500;
/** How long a page waits for a slow node before it shows the names alone. */
const PAGE_PATIENCE_MS = 2000;
/** A pass over all keys stops once nobody has asked about it for this long, and rests as long after a failure. */
const INTEREST_MS = 5000;

export type FactSource = Pick<CacheNode, 'describeKeys'>;

interface Pass {
  running?: Promise<void>;
  waiters: number;
  wantedUntil: number;
  failure?: { message: string; retryAt: number };
}

/** Asks for what a listing of names leaves out: each fact of each key at most once, and only when it is wanted. */
export class ScanFacts {
  private readonly passes = new Map<FactName, Pass>();
  private readonly pageTurns: Promise<unknown>[] = [];
  private closed = false;

  /** `sources` is in the order of the index's nodes. */
  constructor(
    private readonly index: KeyIndex,
    private readonly sources: FactSource[],
    private readonly db: number | undefined,
  ) {}

  private async ask(node: number, rows: number[], facts: readonly FactName[]): Promise<void> {
    const { index, db } = this;
    if (rows.length === 0) return;
    const names = rows.map((row) => index.name(row));
    const answers = await (this.sources[node] as FactSource).describeKeys(names, { db, facts });
    index.tick();
    for (const [at, row] of rows.entries()) {
      const answer = answers[at];
      if (answer) index.describe(row, answer, facts);
      else index.delete(row);
    }
  }

  private unaskedOf(row: number): number {
    return this.index.segmentOf(row).unasked[row & SLOT_MASK] as number;
  }

  /** Asks one node for one fact of all its keys, a batch at a time, for as long as `goOn` says. */
  async askNode(node: number, fact: FactName, goOn: () => boolean): Promise<void> {
    const [pause, bit] = [pacer(), FACT_BITS[fact]];
    for (const [number, segment] of this.index.segments.entries()) {
      for (let slot = 0; slot < segment.count; ) {
        const rows: number[] = [];
        const { count, nodes, unasked } = segment;
        for (; slot < count && rows.length < BATCH; slot++) {
          if (nodes[slot] === node && (unasked[slot] as number) & bit) rows.push((number << SEGMENT_BITS) + slot);
        }
        await this.ask(node, rows, [fact]);
        if (this.closed || !goOn()) return;
        await pause();
      }
    }
  }

  /** Completes the rows of a page. Those of a node that does not answer stay unknown. */
  async complete(page: Uint32Array): Promise<void> {
    const byNode = new Map<number, number[]>();
    for (const row of page.filter((row) => this.unaskedOf(row))) {
      const node = this.index.segmentOf(row).nodes[row & SLOT_MASK] as number;
      if (!byNode.get(node)?.push(row)) byNode.set(node, [row]);
    }
    if (byNode.size === 0) return;
    const over = new AbortController();
    const turns = [...byNode].map(([node, rows]) => {
      // In turns, so that many viewers of one page cost what one does.
      const turn = (this.pageTurns[node] ?? Promise.resolve()).then(async () => {
        const left = over.signal.aborted ? [] : rows.filter((row) => this.unaskedOf(row));
        const facts = FACTS.filter((fact) => left.some((row) => this.unaskedOf(row) & FACT_BITS[fact]));
        await this.ask(node, left, facts).catch(() => undefined);
      });
      this.pageTurns[node] = turn;
      return turn;
    });
    await Promise.race([Promise.all(turns), sleep(PAGE_PATIENCE_MS, undefined, { signal: over.signal })]);
    over.abort();
  }

  /** Starts asking for these facts of every key, or keeps that going. With `wait`, resolves when it has ended. */
  async learn(facts: readonly FactName[], wait: boolean): Promise<void> {
    await Promise.all(
      facts.map(async (fact) => {
        if (this.index.unasked(fact) === 0) return;
        const pass = this.passes.get(fact) ?? { waiters: 0, wantedUntil: 0 };
        this.passes.set(fact, pass);
        pass.wantedUntil = performance.now() + INTEREST_MS;
        if (performance.now() >= (pass.failure?.retryAt ?? 0)) pass.running ??= this.run(fact, pass);
        if (!wait) return;
        pass.waiters++;
        await pass.running;
        pass.waiters--;
      }),
    );
  }

  private async run(fact: FactName, pass: Pass): Promise<void> {
    const wanted = () => pass.waiters > 0 || performance.now() < pass.wantedUntil;
    const outcomes = await Promise.allSettled(this.sources.map((_, node) => this.askNode(node, fact, wanted)));
    const failed = outcomes.find((outcome) => outcome.status === 'rejected');
    pass.failure = failed && { message: problemOf(failed.reason).message, retryAt: performance.now() + INTEREST_MS };
    pass.running = undefined;
  }

  /** null once every key has been asked about these facts. */
  pending(facts: readonly FactName[]): PendingFacts | null {
    const lacking = facts.filter((fact) => this.index.unasked(fact) > 0);
    if (lacking.length === 0) return null;
    const total = this.index.rows - this.index.deleted;
    const done = total - Math.max(...lacking.map((fact) => this.index.unasked(fact)));
    const error = lacking.map((fact) => this.passes.get(fact)?.failure?.message).find(Boolean) ?? null;
    return { facts: lacking, done, total, error };
  }

  close(): void {
    this.closed = true;
  }
}
