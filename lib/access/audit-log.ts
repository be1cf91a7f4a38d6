import { AuditEntry } from '@/lib/model/audit';
import { Fault, problemOf } from '@/lib/model/fault';
import type { Database } from '@/lib/store/database';

export type AuditedAction = Pick<AuditEntry, 'actor' | 'address' | 'action' | 'cluster' | 'target'>;
export type Conclude = (outcome: AuditEntry['outcome'], detail?: string) => void;

const LISTED = 500;

/** The record of who did what. It holds no values and no secrets. */
export class AuditLog {
  constructor(
    private readonly database: Database,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** Writes the entry before the action runs. If it cannot, this throws, and the action must not run. */
  begin({ actor, address, action, cluster, target }: AuditedAction): Conclude {
    try {
      const { lastInsertRowid } = this.database
        .prepare(
          `INSERT INTO audit (time, actor, address, action, cluster, target, outcome)
           VALUES (?, ?, ?, ?, ?, ?, 'started')`,
        )
        .run(Date.now(), actor, address, action, cluster, target);
      return (outcome, detail) => this.conclude(Number(lastInsertRowid), outcome, detail);
    } catch (error) {
      throw new Fault('storage', `Nothing was done, because it could not be recorded: ${problemOf(error).message}`);
    }
  }

  private conclude(id: number, outcome: AuditEntry['outcome'], detail: string | undefined): void {
    try {
      this.database.prepare('UPDATE audit SET outcome = ?, detail = ? WHERE id = ?').run(outcome, detail ?? null, id);
    } catch (error) {
      this.onFailure(error);
    }
  }

  latest(): AuditEntry[] {
    const rows = this.database.prepare('SELECT * FROM audit ORDER BY id DESC LIMIT ?').all(LISTED);
    return AuditEntry.array().parse(rows);
  }
}
