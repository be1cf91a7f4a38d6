import { expect, test } from 'vitest';
import { calmSentence } from '@/lib/model/eviction-verdict';
import { diagnoseEvictions } from './diagnose';
import { UsualRate } from './usual-rate';
import { verdictOf } from './verdict';
import { headlineOf } from './wording';

const slab = (victimIdleSec, evictions = 600) => ({
  ...{ id: 1, chunkBytes: 1024, pages: 16, chunksPerPage: 1024, freeChunks: 0, unread: 0, usesPerSec: 900 },
  ...{ oldestIdleSec: victimIdleSec, victimIdleSec, evictions },
});
const redis = (policy, more = {}) => ({ policy, classes: null, ...more });
const census = (victimIdleSec, hitRatioCost, leastCost = null, mostCost = null) => ({
  effect: { victimIdleSec, hitRatioCost, leastCost, mostCost },
});
/** Ten evictions a second, of items two hours old. */
const finding = (changes = {}, fromCensus = {}) =>
  diagnoseEvictions(
    {
      ...{ windowSec: 60, evictions: 600, lostToPageMoves: 0, items: 72_000, hits: 6000, misses: 600, uptimeSec: 1e6 },
      ...{
        usedBytes: 2 ** 30,
        limitBytes: 2 ** 30,
        policy: null,
        expiringKeys: null,
        classes: [slab(7200)],
        ...changes,
      },
    },
    fromCensus,
  );
const buffers = (mb, beforeMb) => ({ buffers: { bytes: mb * 2 ** 20, bytesBefore: beforeMb * 2 ** 20, client: null } });

test.each([
  ["memcached's own figures", {}, {}, 10, 'routine'],
  ["Redis's own figures", redis('allkeys-lru'), {}, 10, 'routine'],
  ['volatile-lru with many TTLs', redis('volatile-lru', { expiringKeys: 70_000 }), {}, 10, 'routine'],
  ['volatile-lru with few', redis('volatile-lru', { expiringKeys: 700 }), {}, 10, 'recent'],
  ['a Redis too young for old victims', redis('allkeys-lru', { uptimeSec: 90 }), {}, 10, 'recent'],
  ['random victims', redis('allkeys-random'), {}, 10, 'unknown'],
  ['a census that finds recent victims', redis('allkeys-lru'), census(20, 0), 10, 'recent'],
  ['a second class with recent victims', { classes: [slab(7200), slab(5, 100)] }, {}, 10, 'recent'],
  ['victims that come back', {}, census(7200, 0.03), 10, 'costly'],
  ['the first evictions', {}, {}, 0, 'began'],
  ['four times the usual', {}, {}, 2.5, 'surge'],
  ['no usual rate', {}, {}, null, 'unknown'],
  ['no slab classes', { classes: null }, {}, 10, 'unknown'],
  ['middle-aged victims of unknown cost', { classes: [slab(900)] }, {}, 10, 'unknown'],
  ['the same with too few misses to matter', { classes: [slab(900)], misses: 20 }, {}, 10, 'routine'],
  ['the same once measured', { classes: [slab(900)] }, census(900, 0.002), 10, 'routine'],
  [
    'the same while the cost may yet be a point',
    { classes: [slab(900)] },
    census(900, null, 0.002, 0.02),
    10,
    'unknown',
  ],
  ['the same once it cannot', { classes: [slab(900)] }, census(900, null, 0.001, 0.005), 10, 'routine'],
  ['the same unread, beside harmless peers', { classes: [slab(900)] }, { peersCost: 0.002 }, 10, 'routine'],
  ['the same unread, beside costly peers', { classes: [slab(900)] }, { peersCost: 0.02 }, 10, 'unknown'],
  ['a cost of a point before it is known in full', {}, census(7200, null, 0.02, 0.08), 10, 'costly'],
  ['buffers that grew by what was evicted', redis('allkeys-lru', buffers(30, 20)), {}, 10, 'client-buffers'],
  ['small buffers that stand still', redis('allkeys-lru', buffers(30, 30)), {}, 10, 'routine'],
])('%s', (_case, changes, fromCensus, usual, kind) => {
  expect(verdictOf(finding(changes, fromCensus), usual).kind).toBe(kind);
});

test('a figure just under its bound keeps its verdict', () => {
  expect(['routine', 'surge'].map((was) => verdictOf(finding(), 3.5, was).kind)).toEqual(['routine', 'surge']);
});

test('the page is calm only when every node is, and the alert tells the cost', () => {
  const [calm, costly] = [0.002, 0.032].map((cost) => finding({}, census(7200, cost)));
  expect(calmSentence([verdictOf(calm, 10), verdictOf(calm, 10)])).toMatch(
    /^Evictions are routine: 20\/s.* 2 h.*0\.2 points/,
  );
  expect([calmSentence([verdictOf(calm, 10), verdictOf(costly, 10)]), calmSentence([])]).toEqual([null, null]);
  expect(headlineOf(costly)).toMatch(/That costs about 3\.2 points of hit ratio\.$/);
  expect(headlineOf(finding({}, census(7200, null, 0.02, 0.08)))).toMatch(/costs at least 2 points/);
});

test.each([
  ['the lifetime mean, without the window', [], 2],
  ['the lifetime mean, while history is short', [50, 50], 2],
  ["history's busy hours", [...Array(100).fill(1), ...Array(40).fill(8), 900], 8],
  ['a history with none', Array(12).fill(0), 0],
])('the usual rate is %s', async (_case, rates, expected) => {
  const usual = new UsualRate(async () => ({
    points: rates.map((evictionsPerSec) => ({ evictionsPerSec })),
    stepMs: 600_000,
  }));
  await usual.refresh();
  const reading = { counters: { evictions: 8000 }, gauges: { uptimeSec: 1060 } };
  expect(usual.before({ evictions: 6000, windowSec: 60 }, reading)).toBe(expected);
});
