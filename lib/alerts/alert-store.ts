import { Alert } from '@/lib/model/alert';
import type { Database } from '@/lib/store/database';

const LISTED_RESOLVED = 200;

export class AlertStore {
  constructor(private readonly database: Database) {}

  save(alert: Alert): void {
    this.database
      .prepare('INSERT OR REPLACE INTO alerts (id, resolved_at, alert) VALUES (?, ?, ?)')
      .run(alert.id, alert.resolvedAt, JSON.stringify(alert));
  }

  firing(): Alert[] {
    return this.select('WHERE resolved_at IS NULL');
  }

  resolved(): Alert[] {
    return this.select(`WHERE resolved_at IS NOT NULL ORDER BY resolved_at DESC LIMIT ${LISTED_RESOLVED}`);
  }

  private select(clause: string): Alert[] {
    const rows: { alert: string }[] = this.database.prepare(`SELECT alert FROM alerts ${clause}`).all();
    return rows.map(({ alert }) => Alert.parse(JSON.parse(alert)));
  }
}
