import { outcomesOf } from '@/lib/engines/key-outcomes';
import type { KeyCopy, Restored } from '@/lib/engines/key-writer';
import type { JobRun } from '@/lib/jobs/job-run';
import { Fault, isFault } from '@/lib/model/fault';
import type { ImportQuery, ImportResult } from '@/lib/model/transfer';
import { countOf } from '@/lib/model/units';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { importPlacerOf } from '../single-key/place-key';
import { type Closing, parseLine } from './export-format';
import type { TextLine } from './text-lines';

const BATCH_KEYS = 500;
const BATCH_BYTES = 4 * 2 ** 20;
const LISTED_BAD_LINES = 100;
const NOT_PORTABLE = { problem: 'Only strings carry over from another engine.' };

type Entry = { line: number; copy: KeyCopy; origin?: string };
type Outcome = Restored | 'new' | 'existing';
/** A node that has failed is sent nothing more. */
type Target = { id: string; node: WatchedNode; waiting: Entry[]; failure?: unknown };

function whyIncomplete(closing: Closing | undefined, lines: number): string | null {
  if (!closing) return 'The file has no closing line, so it was cut short.';
  if (!closing.complete) return 'The export could not read every key; its last line says which.';
  if (closing.keys === lines) return null;
  return `The export wrote ${countOf(closing.keys, 'key')}, but the file has ${countOf(lines, 'line')} of keys.`;
}

/** Takes the lines after an export's header to their nodes, in batches. */
export class ImportRun {
  private readonly targets = new Map<string, Target>();
  private readonly waiting = { keys: 0, bytes: 0 };

  constructor(
    private readonly cluster: WatchedCluster,
    private readonly query: ImportQuery,
    private readonly job: JobRun,
    private readonly result: ImportResult,
  ) {}

  async run(lines: AsyncIterable<TextLine>, chosen: WatchedNode | undefined): Promise<void> {
    const { result, job, waiting } = this;
    let closing: Closing | undefined;
    let keyLines = 0;
    const foreign = result.source.engine !== undefined && result.source.engine !== this.cluster.settings.engine;
    const place = importPlacerOf(this.cluster, chosen);
    try {
      for await (const source of lines) {
        job.signal.throwIfAborted();
        const parsed = 'text' in source ? parseLine(source.text) : source;
        if ('closing' in parsed) {
          closing = parsed.closing;
          continue;
        }
        keyLines++;
        if ('problem' in parsed) this.count(source.line, parsed);
        else if (foreign && parsed.copy.type !== 'string') this.count(source.line, NOT_PORTABLE);
        else if ((parsed.copy.expiresAt ?? Infinity) <= Date.now()) result.expired++;
        else this.queue({ line: source.line, ...parsed }, place(parsed.copy.key, parsed.origin));
        if (waiting.keys >= BATCH_KEYS || waiting.bytes >= BATCH_BYTES) await this.sendWaiting();
      }
      await this.sendWaiting();
    } finally {
      result.badLines.sort((a, b) => a.line - b.line);
      await job.onNodes([...this.targets.values()], async ({ failure }) => {
        if (failure) throw failure;
        job.signal.throwIfAborted();
      });
    }
    result.incomplete = whyIncomplete(closing, keyLines);
    const flaw = result.bad ? `${countOf(result.bad, 'line')} could not be imported.` : result.incomplete;
    if (flaw && this.query.dryRun !== 'true') throw new Fault('bad-request', flaw);
  }

  private count(line: number, outcome: Outcome): void {
    const { result } = this;
    if (typeof outcome === 'string') result[outcome] = (result[outcome] ?? 0) + 1;
    else if (++result.bad <= LISTED_BAD_LINES) result.badLines.push({ line, message: outcome.problem });
  }

  private queue(entry: Entry, node: WatchedNode | undefined): void {
    if (!node) {
      this.result.unplaced++;
      this.count(entry.line, { problem: 'It came from no node of this cluster. Choose a node for such keys.' });
      return;
    }
    if (this.changesNode(entry, node)) this.result.moved++;
    const target = this.targets.get(node.id) ?? { id: node.id, node, waiting: [] };
    this.targets.set(node.id, target);
    target.waiting.push(entry);
    this.waiting.keys++;
    this.waiting.bytes += entry.copy.key.length + entry.copy.data.length;
  }

  /** Servers that place keys themselves hold no second copy, so there a move is harmless. */
  private changesNode({ origin }: Entry, to: WatchedNode): boolean {
    const { topology, primaries } = this.cluster;
    return !topology.locate && origin !== to.id && primaries.some(({ id }) => id === origin);
  }

  private async sendWaiting(): Promise<void> {
    Object.assign(this.waiting, { keys: 0, bytes: 0 });
    const sending = [...this.targets.values()].map(async (target) => {
      const entries = target.waiting.splice(0);
      if (target.failure || entries.length === 0) return;
      try {
        const copies = entries.map(({ copy }) => copy);
        const outcomes = await this.send(target.node, copies);
        for (const [at, { line }] of entries.entries()) this.count(line, outcomes[at] as Outcome);
        this.job.addCount(target.id, outcomes.filter((outcome) => outcome === 'written').length);
      } catch (error) {
        target.failure = error;
        const written = outcomesOf(error).filter((outcome) => outcome === true).length;
        this.result.written += written;
        this.job.addCount(target.id, written);
      }
    });
    await Promise.all(sending);
  }

  private async send(node: WatchedNode, copies: KeyCopy[]): Promise<Outcome[]> {
    const { db, existing, dryRun } = this.query;
    if (dryRun !== 'true') return node.cache.restoreKeys(copies, { db, overwrite: existing === 'overwrite' });
    try {
      const keys = copies.map(({ key }) => key);
      const found = await node.cache.describeKeys(keys, { db, facts: ['type'] });
      return found.map((facts) => (facts ? 'existing' : 'new'));
    } catch (error) {
      // One name that the protocol cannot address refuses the whole lookup.
      if (!isFault(error, 'bad-request')) throw error;
      if (copies.length === 1) return [{ problem: error.message }];
      const half = copies.length >> 1;
      return [...(await this.send(node, copies.slice(0, half))), ...(await this.send(node, copies.slice(half)))];
    }
  }
}
