import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from './database';
import { migrations } from './migrations';

test('a database keeps its rows when opened again, and one from a newer release is refused', () => {
  const dir = mkdtempSync(join(tmpdir(), 'cachescope-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const first = openDatabase(dir);
  first.exec("INSERT INTO series (cluster, node) VALUES ('web', '')");
  first.close();

  const second = openDatabase(dir);
  expect(second.prepare('SELECT cluster FROM series').all()).toEqual([{ cluster: 'web' }]);
  second.exec(`PRAGMA user_version = ${migrations.length + 1}`);
  second.close();
  expect(() => openDatabase(dir)).toThrow(/newer Cachescope/);
});
