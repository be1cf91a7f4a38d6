import { expect, test } from 'vitest';
import { snapshotOf } from '../testing/snapshot-of';
import { Summaries } from './summaries';

const done = { state: 'done' };
const insightsOf = (keys) => new Summaries().insights(snapshotOf(keys), done, true);
const filled = ({ buckets }) => buckets.filter(({ keys }) => keys > 0).map(({ min, max, keys }) => [min, max, keys]);

test('histograms and shares leave unknown figures out', async () => {
  const insights = await insightsOf([
    { name: 'a', bytes: 127, ttlSec: -1, idleSec: 0, fetched: false },
    { name: 'b', bytes: 128, ttlSec: 500, idleSec: 60, fetched: true },
    { name: 'c', bytes: 2 ** 21, ttlSec: 500, node: 1 },
    { name: 'd', bytes: null, ttlSec: -1 },
    { name: 'e', bytes: null },
  ]);
  expect(filled(insights.sizes)).toEqual([
    [0, 127, 1],
    [128, 255, 1],
    [2 ** 20, null, 1],
  ]);
  expect(filled(insights.ttls)).toEqual([[60, 599, 2]]);
  expect(insights).toMatchObject({
    sizes: { unknown: 2 },
    ttls: { unknown: 1 },
    idle: { unknown: 3 },
    neverRead: { keys: 1, known: 2, ratio: 0.5 },
    neverExpiring: { keys: 2, known: 4, ratio: 0.5 },
    largest: [{ name: 'c' }, { name: 'b' }, { name: 'a' }],
    nodes: [{ keys: 4 }, { keys: 1 }, { keys: 0 }],
  });
  expect((await insightsOf(['a'])).neverRead).toEqual({ keys: 0, bytes: null, known: 0, ratio: null });
});

test('finds the largest keys and the copies among many', async () => {
  const keys = Array.from({ length: 40_000 }, (_, at) => ({ name: `k${at}`, bytes: at, node: at % 2 }));
  const copies = [1, 2].map((node) => ({ name: 'k0', node }));
  const { largest, duplicates } = await insightsOf([...keys, ...copies, { name: 'k39999', node: 2 }]);
  expect(largest.map(({ bytes }) => bytes)).toEqual(Array.from({ length: 10 }, (_, at) => 39_999 - at));
  expect(duplicates).toMatchObject({
    keys: 2,
    copies: 3,
    sample: [
      { name: 'k0', nodes: ['a', 'b', 'c'] },
      { name: 'k39999', nodes: ['b', 'c'] },
    ],
  });
});

test('an answer is kept until a key is deleted', async () => {
  const [summaries, snapshot] = [new Summaries(), snapshotOf(['a:1', { name: 'a:1', node: 1 }])];
  const level = async () => (await summaries.namespaces(snapshot, done, '')).namespaces;
  const copies = async () => (await summaries.insights(snapshot, done, true)).duplicates.copies;
  expect(await level()).toBe(await level());
  expect(await copies()).toBe(1);
  snapshot.index.delete(0);
  expect(await level()).toMatchObject([{ namespace: 'a:', keys: 1 }]);
  expect(await copies()).toBe(0);
});

test.each([
  ['running', true, false],
  ['done', false, false],
  ['failed', false, true],
  ['cancelled', false, true],
])('says how far a %s scan covers the cache', async (state, running, partial) => {
  expect(await new Summaries().namespaces(snapshotOf([]), { state }, '')).toMatchObject({ running, partial });
});
