import { expect, test } from 'vitest';
import { classChanges } from './class-changes';
import { diagnoseEvictions } from './diagnose';
import { headlineOf, wordsFor } from './wording';

const quiet = { freeChunks: 0, victimIdleSec: null, evictions: 0, unread: 0, usesPerSec: 0 };
const small = (more) => ({
  ...quiet,
  id: 12,
  chunkBytes: 1024,
  pages: 16,
  chunksPerPage: 1024,
  oldestIdleSec: 900,
  ...more,
});
const large = (more = {}) => ({
  ...quiet,
  ...{ id: 21, chunkBytes: 8192, pages: 1, chunksPerPage: 128, oldestIdleSec: 4, victimIdleSec: 4, evictions: 72_000 },
  ...more,
});
const diagnose = (classes, more = {}) =>
  diagnoseEvictions({
    ...{ windowSec: 60, evictions: 72_000, lostToPageMoves: 0, items: 16_000, hits: 500 },
    ...{ usedBytes: 15 * 2 ** 20, limitBytes: 16 * 2 ** 20, automove: false, policy: null, classes },
    ...more,
  });

test.each([
  ['a class of cold items', [small({}), large()], 'slab-imbalance', true],
  ['a class of empty pages', [small({ oldestIdleSec: null, freeChunks: 16_384 }), large()], 'slab-imbalance', true],
  ['a starved class whose victims go unread', [small({}), large({ unread: 71_000 })], 'slab-imbalance', true],
  ['an old item in a busy class', [small({ usesPerSec: 2000 }), large()], 'capacity', true],
  ['classes of about one age', [small({ oldestIdleSec: 8 }), large()], 'capacity', true],
  ['too few idle pages to matter', [small({ pages: 4 }), large({ pages: 60 })], 'capacity', true],
  ['victims idle for hours', [large({ victimIdleSec: 7200 })], 'capacity', false],
  ['victims that nobody read', [large({ unread: 71_000 })], 'unread-writes', false],
  ['classes that were not read twice', null, 'unknown', false],
  ['classes that account for too few', [small({}), large({ evictions: 3 })], 'unknown', false],
])('%s', (_case, classes, cause, recentlyUsed) => {
  expect(diagnose(classes)).toMatchObject({ cause, recentlyUsed });
});

test('says it in one breath, with the command to run', () => {
  const finding = diagnose([small({}), large()]);
  const { explanation, advice } = wordsFor(finding);
  expect(`${headlineOf(finding)} ${explanation}`).toBe(
    'evicts 1,200 items/s that were used at most 4 s ago. The 8 kB class has 1 page while the 1 kB class holds 15 idle ones.',
  );
  expect(advice).toBe('Turn on slab_automove (slabs automove 1), or move pages now (slabs reassign 12 21).');
  expect(wordsFor(diagnose([small({}), large()], { automove: true })).advice).toMatch(/^slab_automove is on/);
});

test('a handful of evictions proves nothing', () => {
  expect(diagnose(null, { evictions: 9, policy: 'allkeys-lru' }).cause).toBe('unknown');
});

test.each([
  ['allkeys-lfu', /least often used of all keys/, /^Raise maxmemory[^.]*\.$/],
  ['volatile-lru', /keys that have a TTL/, /without a TTL are never evicted/],
  ['allkeys-random', /a random choice/, /allkeys-lru would keep them/],
])('explains %s', (policy, explanation, advice) => {
  const words = wordsFor(diagnose(null, { policy }));
  expect(words.explanation).toMatch(explanation);
  expect(words.advice).toMatch(advice);
});

test("a class's lifetime does not count, even if it was empty and silent at the start", () => {
  const at = (at, ...evicted) => ({
    at,
    slabs: evicted.map((count, id) => ({ id, evicted: count, evictedUnfetched: count, hits: at, sets: 0 })),
  });
  expect(classChanges([at(0, 5000, 70, null), at(2000, 5000, 100, 900)])).toMatchObject([
    { evictions: 0, unread: 0, usesPerSec: 1000 },
    { evictions: 30, unread: 30 },
    { evictions: 0 },
  ]);
});
