import type { Store } from '@/lib/store/store';

/** A map in memory that a table follows. What a failed write missed goes with the next one. */
export class MirroredTable<Value> {
  private readonly rows = new Map<string, Value>();
  private readonly changed = new Set<string>();
  private readonly stored = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly table: 'outbox' | 'announced' | 'deliveries',
  ) {
    try {
      const rows = store.read(() => store.database.prepare(`SELECT key, value FROM ${table} ORDER BY rowid`).all());
      for (const { key, value } of rows) {
        this.rows.set(key, JSON.parse(value));
        this.stored.add(key);
      }
    } catch {
      // The store reports its own damage, and new alerts must still go out.
    }
  }

  get = (key: string): Value | undefined => this.rows.get(key);

  /** Oldest first. */
  values = (): Value[] => [...this.rows.values()];

  set(key: string, value: Value): void {
    this.rows.set(key, value);
    this.changed.add(key);
  }

  delete(key: string): void {
    this.rows.delete(key);
    if (this.stored.has(key)) this.changed.add(key);
    else this.changed.delete(key);
  }

  /** Call it in a transaction, and `committed` if that was. */
  write(): void {
    const { database } = this.store;
    const remove = database.prepare(`DELETE FROM ${this.table} WHERE key = ?`);
    const put = database.prepare(
      `INSERT INTO ${this.table} VALUES (?, ?) ON CONFLICT (key) DO UPDATE SET value = excluded.value`,
    );
    for (const key of this.changed) {
      if (this.rows.has(key)) put.run(key, JSON.stringify(this.rows.get(key)));
      else remove.run(key);
    }
  }

  committed(): void {
    for (const key of this.changed) {
      if (this.rows.has(key)) this.stored.add(key);
      else this.stored.delete(key);
    }
    this.changed.clear();
  }
}
