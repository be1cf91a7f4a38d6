import { expect, test } from 'vitest';
import { decodeValue } from '@/lib/values/decode';
import { fieldOf, MAX_PARTS } from './drupal-item';
import { explainKey } from './explain-key';
import { drupalItem, drupalKey, splitItem } from './testing/drupal-data';

/** Explains the first entry. */
function explain(entries, keyLayout = undefined) {
  const held = new Map(entries.map(([key, text, ttlSec = -1]) => [key, { data: Buffer.from(text), flags: 4, ttlSec }]));
  const [[key, { data }]] = held;
  const readOther = async (other) => held.get(other.toString()) ?? null;
  return explainKey({ settings: { keyLayout } }, Buffer.from(key), decodeValue(data), readOther);
}

test("a hashed key shows its whole cache id, and the item's expiry and tags", async () => {
  const cid = 'views:'.repeat(60);
  const { meaning } = await explain([[drupalKey('s', 'data', cid), drupalItem(cid, 'N;', ['node:1'], 1_800_000_000)]]);
  expect(meaning).toMatchObject({ expiresAt: 1_800_000_000_000, tags: ['node:1'], markerWarning: null });
  expect(meaning.facts.map(({ value }) => value)).toEqual(['s', 'data', cid]);
  expect(meaning.notes).toEqual([expect.stringContaining('hash')]);
});

test.each(['short id', 'long:'.repeat(60)])('a split item is shown whole (%#)', async (cid) => {
  const text = `${'a'.repeat(999_999)}z`;
  const { meaning, whole } = await explain(splitItem('s', 'data', cid, text));
  expect(fieldOf(whole, 'data').bytes.equals(Buffer.from(text))).toBe(true);
  expect(meaning.notes).toContain('Stored in 3 parts, and shown whole.');
});

test.each([
  [(entries) => entries.toSpliced(2, 1), 'Part 2 of 3 is missing'],
  [(entries) => entries.with(1, [entries[1][0], 'junk']), 'Part 1 of 3 could not be decoded'],
  [(entries) => entries.with(3, [entries[3][0], entries[2][1]]), 'could not be joined'],
  [() => splitItem('s', 'data', 'c', 'a'.repeat(MAX_PARTS * 470_000)), 'at most 32 are joined'],
])('a split item that cannot be joined says why (%#)', async (spoil, problem) => {
  const { meaning, whole } = await explain(spoil(splitItem('s', 'data', 'c', 'a'.repeat(1_000_000))));
  expect([meaning.problem, whole]).toEqual([expect.stringContaining(problem), undefined]);
});

test.each([
  [['cake_post', '3'], undefined, true],
  [['cake_post', '3', 60], undefined, false],
  [['cake_post', 'text'], undefined, false],
  [['blog_post', '3'], 'cakephp', true],
  [['cake_post', '3'], 'plain', false],
  [['s%3Amemcache_bin_timestamps%3A-render', '1700000000.5'], undefined, true],
])('%j with keyLayout %s is a marker: %s', async (entry, keyLayout, marker) => {
  expect(Boolean((await explain([entry], keyLayout)).meaning?.markerWarning)).toBe(marker);
});
