import { statSync, truncateSync } from 'node:fs';
// The only import of this package: its API is that of `node:sqlite`, which can replace it once Node 20 is dropped.
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { Fault } from '@/lib/model/fault';
import { migrations } from './migrations';
import { inTransaction } from './transaction';

export type Database = DatabaseSyncInstance;

export const IN_MEMORY = ':memory:';
/** Checking reads every page, which would hold up the start of a large fleet. Damage there shows on first use. */
const CHECKED_UP_TO_BYTES = 128 * 1024 * 1024;
const LONGEST_LOCK_WAIT_MS = 200;

const messageOf = (error: unknown) => (error instanceof Error ? error.message : '');
export const isDamage = (error: unknown): boolean => /malformed|not a database/.test(messageOf(error));

function migrate(database: Database, file: string): void {
  const version = Number(database.prepare('PRAGMA user_version').get().user_version);
  if (version > migrations.length) {
    throw new Fault('storage', `${file} was written by a newer Cachescope. Upgrade, or choose another --data-dir.`);
  }
  if (file !== IN_MEMORY && statSync(file).size <= CHECKED_UP_TO_BYTES) {
    if (database.prepare('PRAGMA quick_check(1)').get().quick_check !== 'ok')
      throw new Error('its pages are malformed');
  }
  for (const [step, sql] of migrations.entries()) {
    if (step >= version) inTransaction(database, () => database.exec(`${sql}; PRAGMA user_version = ${step + 1}`));
  }
}

export function openDatabase(file: string): Database {
  const database = new DatabaseSync(file);
  try {
    database.exec(`PRAGMA busy_timeout = ${LONGEST_LOCK_WAIT_MS}`);
    // Fails before any statement is prepared: one that lives on would keep the file open, and locked, after `close`.
    database.exec('SELECT 1 FROM sqlite_schema LIMIT 1');
    migrate(database, file);
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 8388608');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function tryLock(file: string): Database | null {
  const lock = new DatabaseSync(file);
  try {
    // A journal in a file would fail on a full disk, and this build of SQLite ignores `OFF`.
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return lock;
  } catch (error) {
    lock.close();
    if (/locked|busy/.test(messageOf(error))) return null;
    throw error;
  }
}

/** Holds the file until it is closed, or null if another process does. The system lets go even after `kill -9`. */
export function lockFile(file: string): Database | null {
  try {
    return tryLock(file);
  } catch (error) {
    if (!isDamage(error)) throw error;
    // It holds no data, and nobody holds it, or it could not have been read. A new file would be a second lock.
    truncateSync(file);
    return tryLock(file);
  }
}
