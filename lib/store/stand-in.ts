import { type Database, IN_MEMORY, openDatabase } from './database';
import { inTransaction } from './transaction';

/** Read once, at the start, and kept in step from then on. */
const WORKING_TABLES = ['alerts', 'outbox', 'announced', 'deliveries'];

function copyRows(table: string, from: Database, to: Database): void {
  const rows: Record<string, string | number | null>[] = from.prepare(`SELECT * FROM ${table} ORDER BY rowid`).all();
  if (!rows[0]) return;
  const places = Object.keys(rows[0]).map(() => '?');
  const put = to.prepare(`INSERT OR REPLACE INTO ${table} VALUES (${places.join()})`);
  for (const row of rows) put.run(...Object.values(row));
}

/** A database in memory, for as long as the file cannot be used. */
export class StandIn {
  readonly database = openDatabase(IN_MEMORY);
  private borrowed = false;

  /** Takes the file's alerts and messages if it can be read at all, so that nothing fires or is sent twice. */
  borrowFrom(file: string): void {
    const { database } = this;
    try {
      // A connection that shares the file with no other needs no room for an index beside its log.
      database.exec('PRAGMA locking_mode = EXCLUSIVE');
      database.prepare('ATTACH ? AS stored').run(file);
      try {
        // Not `inTransaction`, which would begin to write to the file as well.
        database.exec(
          WORKING_TABLES.map((table) => `INSERT INTO main.${table} SELECT * FROM stored.${table} ORDER BY rowid`).join(
            ';',
          ),
        );
        this.borrowed = true;
      } finally {
        database.exec('DETACH stored');
      }
    } catch {
      // They stay in the file, and the next start takes them up.
    }
  }

  /** Writes all but its history to the file. Throws if there is no room for that. */
  handOverTo(file: Database): void {
    inTransaction(file, () => {
      if (this.borrowed) for (const table of WORKING_TABLES) file.exec(`DELETE FROM ${table}`);
      for (const table of [...WORKING_TABLES, 'marks']) copyRows(table, this.database, file);
    });
  }
}
