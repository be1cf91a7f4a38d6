import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { migrations } from './migrations';
import { Store } from './store';
import { dataFolder, fillDisk } from './testing/stores';

const note = (store, bytes = 1) =>
  store.write('notes', () =>
    store.database.exec(`CREATE TABLE IF NOT EXISTS notes (text); INSERT INTO notes VALUES (zeroblob(${bytes}))`),
  );
const countNotes = (store) => store.read(() => store.database.prepare('SELECT count(*) AS n FROM notes').get().n);

test('rows outlive a restart in a private file, and a newer release is refused', () => {
  const dir = dataFolder();
  const first = new Store(dir);
  note(first);
  first.close();
  expect(statSync(join(dir, 'cachescope.db')).mode & 0o777).toBe(0o600);

  const second = new Store(dir);
  expect([countNotes(second), second.problem]).toEqual([1, null]);
  second.database.exec(`PRAGMA user_version = ${migrations.length + 1}`);
  second.close();
  expect(() => new Store(dir)).toThrow(/newer Cachescope/);
});

test('a folder serves one Cachescope at a time', () => {
  const dir = dataFolder();
  const first = new Store(dir);
  expect(() => new Store(dir)).toThrow(/Another Cachescope is using/);
  first.close();
  new Store(dir).close();
});

test('a full disk is reported once, loses nothing stored, and passes', () => {
  const problems = [];
  const store = new Store(dataFolder(), (problem) => problems.push(problem));
  note(store);
  const makeRoom = fillDisk(store);
  expect([note(store, 100_000), note(store, 100_000)]).toEqual([false, false]);
  expect(problems).toEqual([expect.stringMatching(/Cannot store notes .* disk is full/)]);
  makeRoom();
  expect([note(store, 100_000), store.problem, countNotes(store)]).toEqual([true, null, 2]);
  store.close();
});

test.each([
  ['header', (bytes) => bytes.fill('x', 0, 100)],
  ['pages', (bytes) => bytes.fill('x', 4096)],
  ['length', (bytes) => bytes.subarray(0, 10_000)],
])('a file with a damaged %s is left as it is, and work goes on in memory', (_, damage) => {
  const dir = dataFolder();
  new Store(dir).close();
  const file = join(dir, 'cachescope.db');
  const damaged = damage(readFileSync(file));
  writeFileSync(file, damaged);

  const store = new Store(dir);
  expect([note(store), store.problem]).toEqual([true, expect.stringContaining('is damaged')]);
  expect(() => store.writeDurably('the audit log', () => {})).toThrow(/is damaged/);
  store.close();
  expect(readFileSync(file).equals(damaged)).toBe(true);
});
