import { cpSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { metricNames } from '@/lib/model/metrics';
import { totalsOf } from '@/lib/monitor/totals';
import { Store } from '@/lib/store/store';
import { dataFolder, fillDisk } from '@/lib/store/testing/stores';
import { historySheet } from './history-sheet';
import { pack } from './packing';
import { SqliteHistory } from './sqlite-history';
import { historyContract, type Poll, polls, roundOf, START } from './testing/contract';
import { clusterAt } from './testing/rounds';
import { DAY, HOUR, MINUTE, TIERS } from './tiers';

function open(dir = dataFolder()) {
  const store = new Store(dir);
  onTestFinished(() => store.close());
  let pollMs = 2000;
  const history = new SqliteHistory(store, () => pollMs);
  const record = (past: Poll[]) => {
    for (const poll of past) {
      pollMs = poll.pollMs;
      history.record(poll.time, roundOf(poll));
    }
    return history;
  };
  const points = async (from: number, to: number, node = 'a') =>
    (await history.read({ cluster: 'web', node, from, to })).points;
  const count = (rows: string) => store.database.prepare(`SELECT count(*) AS n FROM ${rows}`).get().n;
  return { dir, store, record, points, count };
}
const steady = (from: number, spanMs: number, pollMs: number, items = 1) =>
  polls(from, spanMs, pollMs, () => ({ items }));

historyContract((past) => open().record(past));

test('the files as a crash leaves them hold every sample, and each is rolled up once', async () => {
  const first = open();
  first.record(steady(START, 90_000, 2000, 10));
  const copy = dataFolder();
  cpSync(first.dir, copy, { recursive: true });
  const { record, points } = open(copy);
  expect(await points(START, START + DAY)).toHaveLength(45);
  record([...steady(START + 90_000, 90_000, 2000, 30), ...steady(START + 3 * DAY, 2000, 2000)]);
  expect(await points(START, START + HOUR)).toMatchObject([{ items: 20 }]);
});

test('a figure counts only for the time in which it was known', async () => {
  const { record, points } = open();
  const getsPerSec = (at: number) => (at < 30 ? 100 : at < 50 ? null : 500);
  record(polls(START, 2 * MINUTE, 2000, (at) => ({ items: 1, getsPerSec: getsPerSec(at) })));
  record(steady(START + 3 * DAY, 2000, 2000));
  expect(await points(START, START + HOUR)).toMatchObject([{ getsPerSec: 200 }]);
});

test('a slow node, whose sample is reported again, is stored once', async () => {
  const { record, points } = open();
  const [poll] = steady(START, 2000, 2000) as [Poll];
  record([poll]).record(START + 2000, roundOf(poll));
  expect(await points(START, START + HOUR)).toHaveLength(1);
});

test('after the clock steps back, old and new samples are both there, in order', async () => {
  const { record, points } = open();
  record([...steady(START + HOUR, 10 * MINUTE, 10_000, 1), ...steady(START, 10 * MINUTE, 10_000, 2)]);
  const items = (await points(START, START + DAY)).map((point) => point.items);
  expect(items).toEqual([...Array(60).fill(2), null, ...Array(60).fill(1)]);
});

test('a clock that is briefly years ahead removes nothing', async () => {
  const { record, points } = open();
  record(steady(START, 2 * HOUR, MINUTE));
  record([...steady(START + 3000 * DAY, 30 * MINUTE, MINUTE), ...steady(START + 2 * HOUR, HOUR, MINUTE)]);
  expect((await points(START, START + 3 * HOUR - 1)).map(({ items }) => items)).toEqual(Array(180).fill(1));
});

test('each tier is pruned, and a node that left is forgotten while one that is down is not', async () => {
  const { record, points, count } = open();
  record([{ time: START, pollMs: HOUR, nodes: { a: { items: 1 }, down: { items: 1 }, gone: { items: 1 } } }]);
  const rest = (from: number, spanMs: number) =>
    steady(from, spanMs, 6 * HOUR).map((poll) => ({ ...poll, nodes: { ...poll.nodes, down: null } }));
  record(rest(START + DAY, 40 * DAY));
  expect((await points(START, START + DAY, 'down'))[0]?.items).toBe(1);
  expect(await points(START, START + DAY, 'gone')).toEqual([]);
  expect(count('history WHERE series NOT IN (SELECT id FROM series)')).toBe(0);
  record(rest(START + 41 * DAY, 400 * DAY));
  for (const { id, slotMs, keepMs } of TIERS) {
    expect(count(`history WHERE tier = ${id}`)).toBeGreaterThan(0);
    expect(count(`history WHERE tier = ${id} AND slot < ${(START + 440 * DAY - keepMs) / slotMs}`)).toBe(0);
  }
});

test('a full disk is reported, keeps what was stored, and leaves a gap', async () => {
  const { store, record, points } = open();
  record(steady(START, MINUTE, 2000));
  const makeRoom = fillDisk(store);
  record(steady(START + MINUTE, 15 * MINUTE, 2000));
  expect(store.problem).toMatch(/Cannot store history.*full/);
  makeRoom();
  record(steady(START + 16 * MINUTE, MINUTE, 2000, 2));
  expect(store.problem).toBeNull();
  const items = (await points(START, START + HOUR)).map((point) => point.items);
  expect(items.filter((figure, at) => figure !== items[at - 1])).toEqual([1, null, 2]);
});

test('rows of a release with other metrics are read by name', async () => {
  const { store, points } = open();
  store.database.exec(`
    INSERT INTO history_layouts VALUES (7, '["mean:retired","mean:items","coveredMs","pollMs"]');
    INSERT INTO series VALUES (1, 'web', 'a', ${START}, ${START}, ${START}, NULL)`);
  const figures = Buffer.from('0400aa' + '00001041' + '00002842' + '0000fa44' + '0000fa44', 'hex');
  expect(pack([9, 42, 2000, 2000], true)).toEqual(figures);
  store.database.prepare('INSERT INTO history VALUES (0, ?, 1, 0, 7, ?)').run(START / 2000, figures);
  expect(await points(0, START)).toMatchObject([{ time: START, items: 42, hitRatio: null }]);
});

test('the sheet has a row for each point, with its peaks', async () => {
  const history = open().record(polls(START, HOUR, MINUTE, (at) => ({ connections: at })));
  const range = { cluster: 'web', from: START, to: START + HOUR, maxPoints: 12 };
  const { name, columns, rows } = historySheet(range, await history.read(range));
  expect(name).toBe('web-history.csv');
  expect(Object.fromEntries(columns.map((column, at) => [column, rows[0]?.[at]]))).toMatchObject({
    timeUtc: '2024-01-01T00:00:00.000Z',
    connections: 2.5,
    connectionsPeak: 5,
    hitRatioLowest: null,
  });
});

test('a lone node is stored once, and it and the totals read whole as the cluster changes', async () => {
  const { record, points, count } = open();
  const phase = (day: number, days: number, nodes) =>
    steady(START + day * DAY, days * DAY, 12 * HOUR).map((poll) => ({ ...poll, nodes }));
  const [b, c] = [{ items: 8 }, { items: 9 }];
  record(phase(0, 2, { a: { items: 1 } }));
  expect(count('series')).toBe(1);
  record([...phase(2, 2, { a: { items: 2 }, b }), ...phase(4, 40, { a: { items: 3 } })]);
  const items = async (node: string) => [...new Set((await points(START, START + 99 * DAY, node)).map((p) => p.items))];
  expect([await items('a'), await items(''), await items('b')]).toEqual([[1, 2, 3], [1, 2, 3], []]);
  record(phase(44, 40, { c }));
  expect([await items(''), await items('c')]).toEqual([[1, 2, 3, 9], [9]]);
});

test('a lone replica is stored once, and its totals still leave out what it copies', async () => {
  const { record, points, count } = open();
  const metrics = { ...Object.fromEntries(metricNames.map((name) => [name, 1])), hitRatio: 0.5, lifetimeHitRatio: 0.5 };
  const totals = totalsOf([{ role: 'replica', metrics, lifetime: { hits: 1, misses: 1 } }]);
  const history = record([]);
  for (const time of [START, START + 3 * DAY]) {
    history.record(time, [{ ...clusterAt(time, { a: metrics }), totals }]);
    expect(await points(START, START + HOUR, '')).toMatchObject([totals]);
    expect(await points(START, START + HOUR, 'a')).toMatchObject([metrics]);
  }
  expect(count('series')).toBe(1);
});
