import { z } from 'zod';
import { Alert, Severity } from '@/lib/model/alert';
import type { Store } from '@/lib/store/store';

const KEPT_MS = 400 * 86_400_000;
const MOST_KEPT = 10_000;

const AlertRecord = z.object({
  alert: Alert,
  /** What its receivers last heard; null if they have heard nothing. */
  told: z.object({ severity: Severity, at: z.number() }).nullable(),
});
export type AlertRecord = z.infer<typeof AlertRecord>;

interface Row {
  alert: string;
  told_severity: string | null;
  told_at: number | null;
}

export class AlertStore {
  constructor(private readonly store: Store) {}

  /** For use inside a transaction. */
  put(records: Iterable<AlertRecord>): void {
    const insert = this.store.database.prepare('INSERT OR REPLACE INTO alerts VALUES (?, ?, ?, ?, ?)');
    for (const { alert, told } of records) {
      insert.run(alert.id, alert.resolvedAt, JSON.stringify(alert), told?.severity ?? null, told?.at ?? null);
    }
  }

  /** Saves and prunes, and says whether it could. Never throws. */
  save(records: Iterable<AlertRecord>, now: number): boolean {
    const { database } = this.store;
    return this.store.write('alerts', () => {
      this.put(records);
      database.prepare('DELETE FROM alerts WHERE resolved_at < ?').run(now - KEPT_MS);
      database.exec(`DELETE FROM alerts WHERE rowid IN (
        SELECT rowid FROM alerts WHERE resolved_at IS NOT NULL ORDER BY resolved_at DESC LIMIT -1 OFFSET ${MOST_KEPT})`);
    });
  }

  firing(): AlertRecord[] {
    return this.select('resolved_at IS NULL');
  }

  /** The latest first. */
  resolved(limit: number): Alert[] {
    return this.alerts('resolved_at IS NOT NULL ORDER BY resolved_at DESC LIMIT ?', limit);
  }

  silenced(now: number): Alert[] {
    return this.alerts("alert ->> '$.silencedUntil' > ?", now);
  }

  find(id: string): Alert | undefined {
    return this.alerts('id = ?', id)[0];
  }

  private alerts(where: string, ...values: (string | number)[]): Alert[] {
    return this.select(where, ...values).map(({ alert }) => alert);
  }

  private select(where: string, ...values: (string | number)[]): AlertRecord[] {
    return this.store.read(() => {
      const rows: Row[] = this.store.database.prepare(`SELECT * FROM alerts WHERE ${where}`).all(...values);
      return rows.flatMap(({ alert, told_severity: severity, told_at: at }) => {
        // One row that cannot be understood must not hide the others.
        return AlertRecord.safeParse({ alert: JSON.parse(alert), told: severity && { severity, at } }).data ?? [];
      });
    });
  }
}
