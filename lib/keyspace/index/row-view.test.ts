import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { KeySort } from '@/lib/model/keys';
import { Snapshot } from '../scanning/snapshot';
import { KeyIndex, NO_ROOM, REPEATED } from './key-index';

const NODES = ['a', 'b'];
const facts = { type: 'string', bytes: 1, ttlSec: -1, idleSec: 0, slab: 1, fetched: null };
const listed = (name, more = {}) => ({ ...facts, ...more, source: name, start: 0, end: name.length });
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

const figure = fc.option(fc.oneof(fc.nat(5), fc.nat(5000), fc.integer({ min: 2 ** 32 - 3, max: 2 ** 40 })));
const key = fc.record({
  name: fc.array(fc.constantFrom(0, 0x61, 0x62, 0xff), { maxLength: 8 }).map((bytes) => Buffer.from(bytes)),
  node: fc.constantFrom(...NODES),
  type: fc.constantFrom('string', 'hash', null),
  bytes: figure,
  ttlSec: fc.oneof(fc.constant(-1), figure),
  idleSec: fc.option(fc.nat(2 ** 24)),
  slab: fc.constantFrom(1, 2, null),
});
const text = fc.string({ unit: fc.constantFrom('a', 'b'), minLength: 1, maxLength: 3 });
const filter = fc.oneof(
  fc.record({ contains: text }),
  fc.record({ prefix: text }),
  fc.record({ glob: text.map((part) => `?*${part}*`) }),
  fc.record({ node: maybe(fc.constantFrom('a', 'c')), slab: maybe(fc.nat(2)) }),
  fc.record({ type: maybe(fc.constantFrom('hash', 'set')), expires: maybe(fc.constantFrom('true', 'false')) }),
  fc.record({ minBytes: maybe(fc.nat(5)), maxBytes: maybe(fc.nat(5000)) }),
  fc.record({ minTtlSec: maybe(fc.nat(5)), maxTtlSec: maybe(fc.nat(5000)) }),
);

function naive(keys, query) {
  const ttlOf = ({ ttlSec }) => (ttlSec === -1 ? Infinity : ttlSec);
  const within = (value, min, max) =>
    (min ?? max) === undefined || (value !== null && value >= (min ?? 0) && value <= (max ?? Infinity));
  const passing = keys.filter(
    (key) =>
      key.name.includes(query.contains ?? '') &&
      key.name.toString('latin1').startsWith(query.prefix ?? '') &&
      (!query.glob || key.name.includes(query.glob.slice(2, -1), 1)) &&
      ['node', 'slab', 'type'].every((field) => query[field] === undefined || query[field] === key[field]) &&
      within(key.bytes, query.minBytes, query.maxBytes) &&
      within(ttlOf(key), query.minTtlSec, query.maxTtlSec) &&
      (!query.expires || (key.ttlSec !== null && String(key.ttlSec !== -1) === query.expires)),
  );
  if (!query.sort) return passing;
  const sign = query.sort.startsWith('-') ? -1 : 1;
  const figureOf = { bytes: (key) => key.bytes, ttl: ttlOf, idle: (key) => key.idleSec }[query.sort.replace('-', '')];
  if (!figureOf) return passing.sort((a, b) => a.name.compare(b.name))[sign < 0 ? 'reverse' : 'slice']();
  const known = passing.filter((key) => figureOf(key) !== null);
  known.sort((a, b) => sign * (figureOf(a) - figureOf(b)) || 0);
  return [...known, ...passing.filter((key) => figureOf(key) === null)];
}

function withStillClock(run) {
  return async () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    await run().finally(() => vi.useRealTimers());
  };
}

test(
  'any view agrees with a plain filter and sort, as keys arrive, change and go',
  withStillClock(async () => {
    const change = fc.tuple(fc.constantFrom('list', 'list', 'list', 'write', 'delete'), key);
    const batches = fc.array(fc.array(change, { maxLength: 60, size: 'max' }), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(
      batches,
      filter,
      maybe(fc.constantFrom(...KeySort.options)),
      async (batches, filter, sort) => {
        const snapshot = new Snapshot('c', 0, NODES);
        const { index } = snapshot;
        const keys = [];
        for (const batch of batches) {
          for (const [action, key] of batch) {
            const twins = keys.filter(({ name, node }) => node === key.node && name.equals(key.name));
            const live = twins.find(({ gone }) => !gone);
            if (action === 'list') {
              index.add(listed(key.name, key), NODES.indexOf(key.node));
              if (twins.length === 0) keys.push({ ...key });
            } else if (action === 'write') {
              index.put(key.name, key.node, { ...facts, ...key });
              if (live) Object.assign(live, key);
              else keys.push({ ...key });
            } else if (live) {
              index.delete(index.rowOf(key.name, key.node));
              live.gone = true;
            }
          }
          const expected = naive(
            keys.filter(({ gone }) => !gone),
            { ...filter, sort },
          );
          const page = await snapshot.page({ ...filter, sort, offset: 1, limit: 1000 });
          expect(page.total).toBe(expected.length);
          expect(page.keys.map(({ id, node, bytes }) => [id, node, bytes])).toEqual(
            expected.slice(1).map(({ name, node, bytes }) => [name.toString('base64url'), node, bytes]),
          );
        }
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 200 });
  }),
);

test(
  'searches, sorts and merges across segments',
  withStillClock(async () => {
    const snapshot = new Snapshot('c', 0, NODES);
    const keys = Array.from({ length: 36_000 }, (_, at) => ({
      ...facts,
      name: Buffer.from(`${['shared:long:prefix:', 'é', ''][at % 3]}${(at * 7919) % 70_001}${'\0'.repeat(at % 2)}`),
      bytes: (at * 104_729) % 9_000_001,
    }));
    for (const [from, to] of [
      [0, 30_000],
      [30_000, 36_000],
    ]) {
      for (const key of keys.slice(from, to)) snapshot.index.add(listed(key.name, key), 0);
      for (const query of [{ sort: 'name' }, { sort: '-bytes' }, { contains: '12', sort: '-name' }]) {
        const names = Array.from(await snapshot.rows(query), (row) => keys[row].name);
        const expected = naive(keys.slice(0, to), query);
        expect(names.length).toBe(expected.length);
        expect(names.findIndex((name, at) => name !== expected[at].name)).toBe(-1);
      }
    }
  }),
);

test(
  'counts TTLs down to now, in rows and in filters',
  withStillClock(async () => {
    const snapshot = new Snapshot('c', 0, NODES);
    for (const ttlSec of [30, 100, -1]) snapshot.index.add(listed(Buffer.from(`k${ttlSec}`), { ttlSec }), 0);
    const ttls = async (query) =>
      (await snapshot.page({ ...query, offset: 0, limit: 9 })).keys.map(({ ttlSec }) => ttlSec);
    expect(await ttls({ maxTtlSec: 50 })).toEqual([30]);
    vi.advanceTimersByTime(60_000);
    snapshot.index.put(Buffer.from('new'), 'a', { ...facts, ttlSec: 45 });
    expect(await ttls({ sort: 'ttl' })).toEqual([0, 40, 45, -1]);
    expect(await ttls({ maxTtlSec: 50 })).toEqual([0, 40, 45]);
  }),
);

test("keeps each viewer's order for paging", async () => {
  const snapshot = new Snapshot('c', 0, NODES);
  for (const name of 'bca') snapshot.index.add(listed(Buffer.from(name)), 0);
  const byName = await snapshot.rows({ sort: 'name', node: 'a' });
  await snapshot.rows({ sort: '-bytes' });
  expect(await snapshot.rows({ node: 'a', sort: 'name' })).toBe(byName);
});

test('holds a few keys in kilobytes, and counts those that it has no room for', () => {
  const index = new KeyIndex(NODES, (bytes) => index.heldBytes + bytes < 10_000);
  const outcomes = Array.from({ length: 1000 }, (_, at) => index.add(listed(Buffer.from(`key:${at}`)), 0));
  expect([outcomes[0], outcomes.at(-1)]).toEqual([0, NO_ROOM]);
  expect(index.add(listed(Buffer.from('key:0')), 0)).toBe(REPEATED);
  expect(index.rows + index.unlisted).toBe(1000);
  expect(index.segments[0].bytes.byteLength).toBeLessThan(2000);
});
