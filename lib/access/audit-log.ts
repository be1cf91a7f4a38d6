import { ANONYMOUS } from '@/lib/model/access';
import { AuditEntry } from '@/lib/model/audit';
import { Fault, problemOf } from '@/lib/model/fault';
import type { Store } from '@/lib/store/store';
import { Throttle } from './throttle';

export type AuditedAction = Pick<AuditEntry, 'actor' | 'address' | 'action' | 'cluster' | 'target'>;
export type Conclude = (outcome: AuditEntry['outcome'], detail?: string) => void;

const LISTED = 500;

/** The record of who did what. It holds no values and no secrets. */
export class AuditLog {
  private readonly refusalsByAddress = new Throttle(200, 1000);
  private readonly refusalsOfStrangers = new Throttle(1000, 1000);

  constructor(private readonly store: Store) {}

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
        id = Number(insert.run(Date.now(), actor, address, action, cluster, target).lastInsertRowid);
      });
    } catch (error) {
      throw new Fault('storage', `Nothing was done, because it could not be recorded. ${problemOf(error).message}`);
    }
    return (outcome, detail) =>
      store.write('the audit log', () => {
        store.database
          .prepare('UPDATE audit SET outcome = ?, detail = ? WHERE id = ?')
          .run(outcome, detail ?? null, id);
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

  /** Anyone can cause these, so past a burst only one a second is kept, and they cannot fill the disk quickly. */
  refusal(action: AuditedAction, reason: string): void {
    const source = `${action.actor} ${action.address}`;
    if (this.refusalsByAddress.waitMs(source) > 0) return;
    this.refusalsByAddress.spend(source);
    if (action.actor === ANONYMOUS) {
      if (this.refusalsOfStrangers.waitMs('') > 0) return;
      this.refusalsOfStrangers.spend('');
    }
    this.beginIfPossible(action)('refused', reason);
  }

  latest(): AuditEntry[] {
    const { store } = this;
    const rows = store.read(() => store.database.prepare('SELECT * FROM audit ORDER BY id DESC LIMIT ?').all(LISTED));
    return AuditEntry.array().parse(rows);
  }
}
