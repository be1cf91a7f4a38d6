import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
// The only import of this package: its API is that of `node:sqlite`, which can replace it once Node 20 is dropped.
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { Fault } from '@/lib/model/fault';
import { migrations } from './migrations';
import { inTransaction } from './transaction';

export type Database = DatabaseSyncInstance;

function migrate(database: Database, file: string): void {
  const version = Number(database.prepare('PRAGMA user_version').get().user_version);
  if (version > migrations.length) {
    throw new Fault('storage', `${file} was written by a newer Cachescope. Upgrade, or choose another --data-dir.`);
  }
  for (const [step, sql] of migrations.entries()) {
    if (step >= version) inTransaction(database, () => database.exec(`${sql}; PRAGMA user_version = ${step + 1}`));
  }
}

export function openDatabase(dataDir: string): Database {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const file = join(dataDir, 'cachescope.db');
  const database = new DatabaseSync(file);
  try {
    migrate(database, file);
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
