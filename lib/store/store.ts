import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { Fault, isFault, problemOf } from '@/lib/model/fault';
import { type Database, isDamage, lockFile, openDatabase } from './database';
import { StandIn } from './stand-in';
import { inTransaction } from './transaction';

const RETRY_MS = 2000;

/** The data folder's database. Whatever goes wrong with the disk, live monitoring goes on and `problem` says so. */
export class Store {
  /** In memory while the file cannot be used, so do not keep it or its statements without checking that it is the same. */
  database: Database;
  private readonly file: string;
  private readonly guest: boolean;
  private lock: Database | null = null;
  /** Why the file is not in use. */
  private abandoned: string | null = null;
  private standIn: StandIn | null = null;
  private retry: NodeJS.Timeout | undefined;
  private readonly failing = new Map<string, string>();

  /**
   * Refuses a folder that another process uses, or that a newer release wrote. A `guest`, such as a command that only
   * adds to the audit log, may come in beside a dashboard.
   */
  constructor(
    private readonly dataDir: string,
    private readonly onProblem: (problem: string) => void = () => {},
    { guest = false } = {},
  ) {
    this.file = join(dataDir, 'cachescope.db');
    this.guest = guest;
    try {
      this.database = this.open();
    } catch (error) {
      if (isFault(error)) {
        this.lock?.close();
        throw error;
      }
      this.standIn = new StandIn();
      this.database = this.standIn.database;
      if (this.lock && !isDamage(error)) this.standIn.borrowFrom(this.file);
      this.abandon(error);
    }
  }

  private get lockPath(): string {
    return join(this.dataDir, 'cachescope.lock');
  }

  private open(): Database {
    const { dataDir, guest } = this;
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    if (!guest) this.lock ??= lockFile(this.lockPath);
    if (!guest && !this.lock) {
      throw new Fault('storage', `Another Cachescope is using ${dataDir}. Stop it, or choose another --data-dir.`);
    }
    closeSync(openSync(this.file, 'a', 0o600));
    const database = openDatabase(this.file);
    if (guest) database.exec('PRAGMA busy_timeout = 5000');
    return database;
  }

  private reopen(standIn: StandIn): void {
    let database: Database | undefined;
    try {
      database = this.open();
      standIn.handOverTo(database);
    } catch (error) {
      database?.close();
      this.abandon(error);
      return;
    }
    standIn.database.close();
    [this.database, this.standIn, this.abandoned] = [database, null, null];
  }

  get problem(): string | null {
    if (this.abandoned || this.failing.size === 0) return this.abandoned;
    const [what, why] = [[...this.failing.keys()].join(' or '), [...this.failing.values()][0]];
    return `Cannot store ${what} in ${this.file}: ${why}. Live figures and alerts go on.`;
  }

  private causeOf(error: unknown): string {
    const why = problemOf(error).message;
    if (isFault(error)) return why;
    const opened = this.guest || this.lock;
    if (opened && isDamage(error))
      return `${this.file} is damaged (${why}) and is left as it is. Move it away and restart.`;
    const culprit = !existsSync(this.dataDir) ? this.dataDir : opened ? this.file : this.lockPath;
    return `${culprit} cannot be used (${why}). Make room on the disk, or mend its permissions.`;
  }

  private abandon(error: unknown): void {
    const { standIn, abandoned: before } = this;
    this.abandoned = `${this.causeOf(error)} Until then nothing is stored, and changes are refused because they cannot be recorded. Live figures and alerts go on.`;
    if (this.abandoned !== before) this.onProblem(this.abandoned);
    if (standIn && !this.guest && !isDamage(error))
      this.retry = setTimeout(() => this.reopen(standIn), RETRY_MS).unref();
  }

  /** Runs `work` in a transaction and says whether it was committed. Never throws. `what` is a noun: "history". */
  write(what: string, work: () => void): boolean {
    if (this.abandoned && !this.standIn) return false;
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
    clearTimeout(this.retry);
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
