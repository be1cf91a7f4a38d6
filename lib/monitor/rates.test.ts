import { expect, test } from 'vitest';
import { breakBetween, lifetimeOf, metricsOf } from './rates';
import { readingAt } from './testing/readings';
import { totalsOf } from './totals';

const NONE = { ops: 0, hits: 0, misses: 0 };
const between = (before, after) => metricsOf(before, after, lifetimeOf(after, NONE));

test('the hit ratio is of the interval, with the lifetime one beside it', () => {
  const metrics = between(
    readingAt(0, { counters: { hits: 1_000_000 } }),
    readingAt(2, { counters: { hits: 1_000_000, misses: 100 } }),
  );
  expect(metrics).toMatchObject({ hitRatio: 0, missesPerSec: 50, lifetimeHitRatio: 1_000_000 / 1_000_100 });
});

test("Cachescope's own reads are left out", () => {
  const after = readingAt(1, { counters: { hits: 530, misses: 15, gets: 545 }, own: { hits: 500, misses: 5 } });
  expect(between(readingAt(0), after)).toMatchObject({ hitRatio: 0.75, lifetimeHitRatio: 0.75, getsPerSec: 40 });
});

test.each([
  ['no reads', {}, 'hitRatio'],
  ['a missing counter', { counters: { evictions: null } }, 'evictionsPerSec'],
  ['no memory limit', { gauges: { limitBytes: null, usedBytes: 5 } }, 'memoryRatio'],
])('%s gives unknown, not 0', (_, changes, metric) => {
  expect(between(readingAt(0), readingAt(1, changes))[metric]).toBeNull();
});

test.each([
  [{ instance: '2', counters: { hits: 900 } }, 'restart'],
  [{ gauges: { uptimeSec: 1 }, counters: { hits: 900 } }, 'restart'],
  [{ counters: { hits: 3 } }, 'reset'],
  [{ counters: { hits: 900 } }, null],
  [{ counters: { hits: 9, misses: 1, diskMisses: 1 } }, null],
])('%j is a break of kind %s', (changes, kind) => {
  expect(breakBetween(readingAt(0, { counters: { hits: 10 } }), readingAt(1, changes))).toBe(kind);
});

test('a slab class that returns with its old count of failures has refused nothing', () => {
  const at = (second, errors) => readingAt(second, { refusals: { memory: { errors, atMost: 500 } } });
  expect(between(at(0, 0), at(1, 50)).refusedWritesPerSec).toBe(0);
  expect(between(at(0, 50), at(1, 0)).refusedWritesPerSec).toBe(0);
});

function nodeWith(changes, role = 'primary') {
  const after = readingAt(1, changes);
  return { role, metrics: between(readingAt(0), after), lifetime: lifetimeOf(after, NONE) };
}

test('totals weigh ratios by traffic', () => {
  const totals = totalsOf([nodeWith({ counters: { hits: 990 } }), nodeWith({ counters: { misses: 10 } })]);
  expect(totals).toMatchObject({ hitRatio: 0.99, lifetimeHitRatio: 0.99, limitBytes: 2000 });
});

test("a replica's reads count, and its items do not", () => {
  const changes = { counters: { hits: 5 }, gauges: { items: 7, usedBytes: 100 } };
  const totals = totalsOf([nodeWith(changes), nodeWith(changes, 'replica')]);
  expect(totals).toMatchObject({ hitsPerSec: 10, items: 7, usedBytes: 100, limitBytes: 1000 });
});

test('one node without a limit leaves the total without one', () => {
  const totals = totalsOf([nodeWith({}), nodeWith({ gauges: { limitBytes: null } })]);
  expect(totals).toMatchObject({ limitBytes: null, memoryRatio: null });
});

test('the totals of no nodes are all unknown', () => {
  expect(new Set(Object.values(totalsOf([])))).toEqual(new Set([null]));
});
