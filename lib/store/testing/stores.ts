import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Store } from '../store';

/** A data folder that is removed after the test. */
export function dataFolder(): string {
  const dir = mkdtempSync(join(tmpdir(), 'cachescope-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** Stops the file from growing, which SQLite reports as it does a full disk. Returns how to make room again. */
export function fillDisk({ database }: Store): () => void {
  database.exec(`PRAGMA max_page_count = ${database.prepare('PRAGMA page_count').get().page_count}`);
  return () => database.exec('PRAGMA max_page_count = 1000000');
}
