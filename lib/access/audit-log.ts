import { type Actor, ANONYMOUS } from '@/lib/model/access';
import type { AuditEntry, AuditFilter, AuditQuery, AuditReply } from '@/lib/model/audit';
import { Fault, problemOf } from '@/lib/model/fault';
import { countOf } from '@/lib/model/units';
import type { Store } from '@/lib/store/store';
import { searchAudit } from './audit-search';
import { Throttle } from './throttle';

export type AuditedAction = Pick<AuditEntry, 'actor' | 'address' | 'action' | 'cluster' | 'target'>;
export type Conclude = (outcome: AuditEntry['outcome'], detail?: string) => void;

const BATCH = 500;
const PRUNE_EVERY_MS = 60_000;
const PRUNE_PAUSE_MS = 50;
const VISIT_MS = 600_000;
const LONGEST_TEXT = 1000;

/** How both engines pass on a server's own words, which can repeat a command's arguments. */
const QUOTED_SERVER = /( rejected [^:]+|The server refused "[^"]*"): .*/s;

const clipped = (text: string) => (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);

/** The record of who did what. It holds no values and no secrets. */
export class AuditLog {
  private readonly refusalsByAddress = new Throttle(200, 1000);
  private readonly refusalsOfStrangers = new Throttle(1000, 1000);
  private readonly visits = new Throttle(1, VISIT_MS);
  private refusalsLeftOut = 0;
  private pruning?: NodeJS.Timeout;

  constructor(
    private readonly store: Store,
    private readonly retentionMs: () => number = () => Infinity,
  ) {
    this.pruneIn(PRUNE_PAUSE_MS);
  }

  /** Writes the entry before the action runs. If it cannot, this throws, and the action must not run. */
  begin({ actor, address, action, cluster, target }: AuditedAction): Conclude {
    const { store } = this;
    let id = 0;
    try {
      store.writeDurably('the audit log', () => {
        const insert = store.database.prepare(
          `INSERT INTO audit (time, actor, address, action, cluster, target, outcome)
           VALUES (?, ?, ?, ?, ?, ?, 'started')`,
        );
        id = Number(insert.run(Date.now(), actor, address, action, cluster, target && clipped(target)).lastInsertRowid);
      });
    } catch (error) {
      throw new Fault('storage', `Nothing was done, because it could not be recorded. ${problemOf(error).message}`);
    }
    return (outcome, detail) =>
      store.write('the audit log', () => {
        store.database
          .prepare('UPDATE audit SET outcome = ?, detail = ? WHERE id = ?')
          .run(outcome, detail ? clipped(detail.replace(QUOTED_SERVER, '$1.')) : null, id);
      });
  }

  /** For what changes nothing, and so goes ahead on a failing disk. */
  beginIfPossible(action: AuditedAction): Conclude {
    try {
      return this.begin(action);
    } catch {
      return () => {};
    }
  }

  /** For a view that refreshes itself, and would otherwise add an entry at every poll. */
  beginOncePerVisit(action: AuditedAction): Conclude {
    return (outcome, detail) => {
      // By outcome, so that an attempt that failed does not hide the views after it.
      const visit = JSON.stringify([action, outcome]);
      if (this.visits.waitMs(visit) > 0) return;
      this.visits.spend(visit);
      this.beginIfPossible(action)(outcome, detail);
    };
  }

  /** Anyone can cause these, so past a burst only one a second is kept, and they cannot fill the disk quickly. */
  private keepsRefusalOf({ actor, address }: AuditedAction): boolean {
    const source = `${actor} ${address}`;
    if (this.refusalsByAddress.waitMs(source) > 0) return false;
    this.refusalsByAddress.spend(source);
    if (actor !== ANONYMOUS) return true;
    if (this.refusalsOfStrangers.waitMs('') > 0) return false;
    this.refusalsOfStrangers.spend('');
    return true;
  }

  refusal(action: AuditedAction, reason: string): void {
    if (!this.keepsRefusalOf(action)) {
      this.refusalsLeftOut++;
      return;
    }
    const gap = this.refusalsLeftOut ? ` Too many to record: ${countOf(this.refusalsLeftOut, 'earlier refusal')}.` : '';
    this.refusalsLeftOut = 0;
    this.beginIfPossible(action)('refused', reason + gap);
  }

  /** Every match that the reader may see, latest first. */
  search(reader: Actor, filter: AuditFilter): AsyncGenerator<AuditEntry[]> {
    return searchAudit(this.store, reader, filter, BATCH);
  }

  async page(reader: Actor, { limit, ...filter }: AuditQuery): Promise<AuditReply> {
    const found: AuditEntry[] = [];
    for await (const batch of searchAudit(this.store, reader, filter, limit + 1)) {
      if (found.push(...batch) > limit) break;
    }
    const entries = found.slice(0, limit);
    const next = found.length > limit ? (entries.at(-1)?.id ?? null) : null;
    return { entries, next, retentionMs: this.retentionMs() };
  }

  /** Deletes one batch of expired entries, and comes back soon if there are more. */
  private prune(): void {
    const { store } = this;
    const retentionMs = this.retentionMs();
    let deleted = 0;
    const written = store.write('the pruned audit log', () => {
      const expired = `DELETE FROM audit WHERE id IN (SELECT id FROM audit WHERE time < ? ORDER BY time LIMIT ${BATCH})`;
      deleted = Number(store.database.prepare(expired).run(Date.now() - retentionMs).changes);
    });
    this.pruneIn(written && deleted === BATCH ? PRUNE_PAUSE_MS : Math.min(retentionMs, PRUNE_EVERY_MS));
  }

  private pruneIn(delayMs: number): void {
    this.pruning = setTimeout(() => this.prune(), delayMs).unref();
  }

  close(): void {
    clearTimeout(this.pruning);
  }
}
