import { mkdirSync, readFileSync, rmdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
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

test('a damaged lock is mended, and still keeps a second Cachescope out', () => {
  const dir = dataFolder();
  writeFileSync(join(dir, 'cachescope.lock'), 'x'.repeat(5000));
  const store = new Store(dir);
  expect([note(store), store.problem]).toEqual([true, null]);
  expect(() => new Store(dir)).toThrow(/Another Cachescope is using/);
  store.close();
});

test('a lock that cannot be opened is named, and the file is taken into use once it can', () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const dir = dataFolder();
  const lock = join(dir, 'cachescope.lock');
  mkdirSync(lock);
  const problems = [];
  const store = new Store(dir, (problem) => problems.push(problem));
  store.write('messages', () => store.database.exec("INSERT INTO outbox VALUES ('owed', '1')"));
  vi.advanceTimersByTime(10_000);
  expect(problems).toEqual([expect.stringContaining(`${lock} cannot be used`)]);
  expect(store.problem).not.toMatch(/cachescope\.db|Move it away/);

  rmdirSync(lock);
  vi.advanceTimersByTime(2000);
  expect(store.problem).toBeNull();
  store.close();
  const next = new Store(dir);
  expect(next.database.prepare('SELECT key FROM outbox').all()).toEqual([{ key: 'owed' }]);
  next.close();
});
