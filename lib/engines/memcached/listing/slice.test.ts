import { expect, test, vi } from 'vitest';
import { listed, sliced } from '@/lib/engines/testing/subject';
import { realNode, scriptedNode } from '../testing/servers';
import { TABLE_HASHES } from './table-hash';

const DUMP = 'lru_crawler metadump hash';
const statsOf = (stats) =>
  `${Object.entries(stats)
    .map(([name, value]) => `STAT ${name} ${value}\r\n`)
    .join('')}END\r\n`;

test.each(['murmur3', 'jenkins', 'xxh3'])('finds the end of a slice in a %s table', async (algorithm) => {
  const { node, ask } = await realNode(['-o', `hash_algorithm=${algorithm}`]);
  const names = Array.from({ length: 2500 }, (_, at) => `${at}`.padEnd(1 + (at % 250), `k${at}`));
  await ask(names.map((name) => `ms ${name} 1 q\r\nv`).join('\r\n'));
  const all = [...(await listed(node)).keys()];
  const slice = await sliced(node, 500);
  expect([...slice.found.keys()]).toEqual(all.slice(0, slice.found.size));
  expect(slice.estimate / all.length).toBeCloseTo(1, 0.7);
  expect((await sliced(node, 5000)).found.size).toBe(all.length);
});

test('tells which keys have left the slice as the table grew', async () => {
  const { node, fill } = await realNode(['-t', '1', '-o', 'hashpower=12']);
  await fill(6000, 1);
  const first = await sliced(node, 1000);
  await fill(1000, 1, 'more:');
  await expect.poll(() => node.stats('general')).toMatchObject({ hash_power_level: '13', hash_is_expanding: '0' });
  const second = await sliced(node, 1000, { bookmark: first.bookmark });
  expect(second).toMatchObject({ share: first.share / 2, table: first.table });
  expect(first.names.filter((name) => second.covers(first.found.get(name).place))).toEqual(
    second.names.filter((name) => name.startsWith('item:')),
  );
});

const murmur3 = await TABLE_HASHES.get('murmur3')();
const bucketOf = (name) => murmur3(Buffer.from(name), 0, name.length) % 2 ** 16;
const NAMES = Array.from({ length: 2000 }, (_, at) => `k${at}`).sort((a, b) => bucketOf(a) - bucketOf(b));
const linesOf = (names) => names.map((name) => `key=${name} exp=-1 la=1 cls=1 size=60\n`).join('');
const inFirstBuckets = Array.from({ length: 400_000 }, (_, at) => `k${at}`).filter((name) => bucketOf(name) < 64);
const START_OF_MANY = linesOf(inFirstBuckets.sort((a, b) => bucketOf(a) - bucketOf(b)));

/** A server of 2,000 keys whose dumps get these replies in turn. */
function serverWith(replies, stats = {}, settings = {}) {
  const general = { version: '1.6.45', curr_items: NAMES.length, hash_power_level: 16, ...stats };
  const answers = { stats: statsOf(general), 'stats settings': statsOf({ hash_algorithm: 'murmur3', ...settings }) };
  return scriptedNode((line) => (line === DUMP ? replies.shift() : answers[line]), { timeoutMs: 1000 });
}

test.each([
  ['busy', 'BUSY currently processing crawler request\r\n'],
  ['busy', 'OK\r\nERROR locked try again later\r\n'],
  ['unsupported', linesOf(NAMES.toReversed())],
])('is %s after a dump that gives no slice (%#)', async (code, reply) => {
  await expect(sliced((await serverWith([reply])).node, 200)).rejects.toMatchObject({ code });
});

test.each([
  [{ version: '1.6.8' }, {}, 'Before 1.6.9'],
  [{}, { hash_algorithm: 'other' }, '"other"'],
])('asks for no dump of a server with %o %o', async (stats, settings, reason) => {
  const { node, heard } = await serverWith([], stats, settings);
  await expect(sliced(node, 200)).rejects.toThrow(reason);
  expect(node.sliceRefusal()).toContain(reason);
  expect(heard).not.toContain(DUMP);
});

test.each(['lru_crawler_running', 'hash_is_expanding'])('asks for no dump while %s', async (name) => {
  const { node, heard } = await serverWith([], { [name]: 1 });
  const stop = new AbortController();
  const slice = sliced(node, 200, { signal: stop.signal }).catch((fault) => fault.code);
  await expect.poll(() => heard.filter((line) => line === 'stats').length).toBeGreaterThan(2);
  stop.abort();
  expect(await slice).toBe('cancelled');
  expect(heard).not.toContain(DUMP);
});

test('gives way to a listing at once, and does not start during one', async () => {
  const { node, heard } = await serverWith([linesOf(NAMES.slice(0, 5)), `${linesOf(NAMES)}END\r\n`]);
  const slice = sliced(node, 200).catch((fault) => fault.code);
  await expect.poll(() => heard).toContain(DUMP);
  const listing = listed(node);
  await expect(sliced(node, 200)).rejects.toMatchObject({ code: 'busy' });
  expect(await slice).toBe('busy');
  expect((await listing).size).toBe(NAMES.length);
});

test('hangs up early, but before 1.6.26 never near the end of a dump', async () => {
  const unended = linesOf(NAMES);
  expect((await sliced((await serverWith([unended], { version: '1.6.26' })).node, 200)).estimate).toBeCloseTo(2000, -3);
  const { node } = await serverWith([`${unended}ERROR the end was read\r\n`], { version: '1.6.25' });
  await expect(sliced(node, 200)).rejects.toThrow('the end was read');

  const large = await serverWith([START_OF_MANY], { version: '1.6.25', curr_items: 400_000 });
  expect((await sliced(large.node, 200)).estimate / 400_000).toBeCloseTo(1, 0);
});

test('before 1.6.26 a cancelled listing visits no more keys, and hangs up only far from the end', async () => {
  const { node, sockets } = await serverWith([START_OF_MANY, linesOf(NAMES)], { version: '1.6.25' });
  const cancelAtFirstKey = async () => {
    const stop = new AbortController();
    const visit = vi.fn(() => stop.abort());
    await expect(node.listKeys({ signal: stop.signal }, visit)).rejects.toMatchObject({ code: 'cancelled' });
    return visit;
  };
  await cancelAtFirstKey();
  await expect.poll(() => sockets.size).toBe(1);

  const visit = await cancelAtFirstKey();
  await node.read();
  await node.read();
  expect(sockets.size).toBe(2);
  [...sockets].at(-1).write('END\r\n');
  await expect.poll(() => sockets.size).toBe(1);
  expect(visit).toHaveBeenCalledOnce();
});
