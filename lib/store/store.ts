import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { Fault, isFault, problemOf } from '@/lib/model/fault';
import { type Database, IN_MEMORY, isDamage, lockFile, openDatabase } from './database';
import { inTransaction } from './transaction';

/** The data folder's database. Whatever goes wrong with the disk, live monitoring goes on and `problem` says so. */
export class Store {
  /** In memory, and so forgotten at exit, if the file cannot be used. */
  readonly database: Database;
  private readonly file: string;
  private lock: Database | null = null;
  /** Why the file is left alone until a restart. */
  private abandoned: string | null = null;
  private inMemory = false;
  private readonly failing = new Map<string, string>();

  /**
   * Refuses a folder that another process uses, or that a newer release wrote. A `guest`, such as a command that only
   * adds to the audit log, may come in beside a dashboard.
   */
  constructor(
    dataDir: string,
    private readonly onProblem: (problem: string) => void = () => {},
    { guest = false } = {},
  ) {
    this.file = join(dataDir, 'cachescope.db');
    try {
      mkdirSync(dataDir, { recursive: true, mode: 0o700 });
      this.lock = guest ? null : lockFile(join(dataDir, 'cachescope.lock'));
      if (!guest && !this.lock) {
        throw new Fault('storage', `Another Cachescope is using ${dataDir}. Stop it, or choose another --data-dir.`);
      }
      closeSync(openSync(this.file, 'a', 0o600));
      this.database = openDatabase(this.file);
      if (guest) this.database.exec('PRAGMA busy_timeout = 5000');
    } catch (error) {
      if (isFault(error)) {
        this.lock?.close();
        throw error;
      }
      this.database = openDatabase(IN_MEMORY);
      this.inMemory = true;
      this.abandon(error);
    }
  }

  get problem(): string | null {
    if (this.abandoned || this.failing.size === 0) return this.abandoned;
    const [what, why] = [[...this.failing.keys()].join(' or '), [...this.failing.values()][0]];
    return `Cannot store ${what} in ${this.file}: ${why}. Live figures and alerts go on.`;
  }

  private abandon(error: unknown): void {
    const why = problemOf(error).message;
    const state = isDamage(error)
      ? `is damaged (${why}) and is left as it is. Move it away`
      : `cannot be used (${why}). Mend that`;
    this.abandoned = `${this.file} ${state} and restart. Until then nothing is stored, and changes are refused because they cannot be recorded. Live figures and alerts go on.`;
    this.onProblem(this.abandoned);
  }

  /** Runs `work` in a transaction and says whether it was committed. Never throws. `what` is a noun: "history". */
  write(what: string, work: () => void): boolean {
    if (this.abandoned && !this.inMemory) return false;
    try {
      inTransaction(this.database, work);
      this.failing.delete(what);
      return true;
    } catch (error) {
      const isNew = !this.failing.has(what);
      this.failing.set(what, problemOf(error).message);
      if (isDamage(error)) this.abandon(error);
      else if (isNew) this.onProblem(String(this.problem));
      return false;
    }
  }

  /** Like `write`, for what must be on disk before anything else happens. Throws if it is not. */
  writeDurably(what: string, work: () => void): void {
    if (this.abandoned || !this.write(what, work)) throw new Fault('storage', String(this.problem));
  }

  /** Runs a query. A failure is a `storage` fault, and damage stops further writes. */
  read<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (isFault(error)) throw error;
      if (isDamage(error) && !this.abandoned) this.abandon(error);
      throw new Fault('storage', `${this.file} cannot be read: ${problemOf(error).message}.`);
    }
  }

  close(): void {
    try {
      // While prepared statements live on, closing does not fold the log into the file, which is what people back up.
      if (this.lock && !this.abandoned) this.database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // The log stays, and is read at the next start.
    }
    this.database.close();
    this.lock?.close();
  }
}
