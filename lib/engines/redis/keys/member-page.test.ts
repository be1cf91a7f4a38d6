import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { bytes } from '@/lib/engines/testing/subject';
import { redisForTest, startRedisSubject } from '../testing/redis-subject';

let node;
let redis;
let stop;
beforeAll(async () => {
  ({ node, redis, stop } = await startRedisSubject([]));
});
beforeEach(() => redis.flushall());
afterAll(() => stop());

const key = bytes('k');
const range = (length) => Array.from({ length }, (_, at) => at);
const FILL = {
  hash: (texts) => redis.hset(key, ...texts.flatMap((text, at) => (at % 2 ? [text, 'v'] : [`f${at}`, text]))),
  set: (texts) => redis.sadd(key, ...texts),
  zset: (texts) => redis.zadd(key, ...texts.flatMap((text, at) => [at / 10, text])),
  list: (texts) => redis.rpush(key, ...texts),
  stream: (texts) => Promise.all(texts.map((text, at) => redis.xadd(key, `${1 + (at >> 1)}-${at % 2}`, 'n', text))),
};
const numberIn = ({ name, value }) => Number(/m(\d+)/.exec(`${name.text} ${value?.text}`)[1]);

async function pagesOf(request) {
  const pages = [];
  do pages.push(await node.readMembers(key, { limit: 7, ...request, cursor: pages.at(-1)?.cursor }));
  while (pages.at(-1).cursor !== null);
  return pages;
}
const numbersOf = async (request) => (await pagesOf(request)).flatMap(({ members }) => members.map(numberIn));

test.for(Object.keys(FILL))('a search of a %s is literal, and gives each match once', async (type) => {
  // Long runs without a match, and then more matches in a step than a page holds.
  const isMatch = (at) => at % 700 === 1 || at > 1960;
  await FILL[type](range(2000).map((at) => `m${at}${isMatch(at) ? '[*]' : '*'}`));
  for (const order of ['asc', 'desc']) {
    const pages = await pagesOf({ contains: '[*]', order });
    const found = pages.flatMap(({ members }) => members.map(numberIn));
    expect(found.sort((a, b) => a - b)).toEqual(range(2000).filter(isMatch));
    expect(pages.reduce((sum, { scanned }) => sum + scanned, 0)).toBe(2000);
    expect(Math.max(...pages.map(({ members }) => members.length))).toBeLessThan(15);
  }
});

test('a search that finds nothing for long gives an empty page with a cursor', async () => {
  await redis.eval("for at = 1, 120000 do redis.call('RPUSH', KEYS[1], at) end", 1, key);
  const page = await node.readMembers(key, { limit: 50, contains: 'x' });
  expect(page).toMatchObject({ members: [], total: 120_000, cursor: String(page.scanned) });
});

test.for([
  ['list', ['20', '-10']],
  ['zset', ['2', '2.0e0']],
  ['stream', ['11-0']],
])('a %s is read from either end, and from a place', async ([type, places]) => {
  await FILL[type](range(30).map((at) => `m${at}`));
  expect(await numbersOf({})).toEqual(range(30));
  expect(await numbersOf({ order: 'desc' })).toEqual(range(30).reverse());
  expect((await numbersOf({ order: 'auto' }))[0]).toBe(type === 'stream' ? 29 : 0);
  for (const from of places) {
    expect(await numbersOf({ from })).toEqual(range(30).slice(20));
    expect(await numbersOf({ from, order: 'desc' })).toEqual(range(21).reverse());
  }
  expect(await numbersOf({ from: '999' })).toEqual([]);
  expect(await numbersOf({ from: '999', order: 'desc' })).toHaveLength(30);
  await expect(pagesOf({ from: 'x' })).rejects.toMatchObject({ code: 'bad-request' });
});

test('a score is shown as it was typed, and either spelling passes for it', async () => {
  await redis.zadd(key, '-inf', 'a', '1.1', 'b', '0.30000000000000004', 'c');
  const { members } = await node.readMembers(key, { limit: 9 });
  expect(members.map(({ value }) => value.text)).toEqual(['-inf', '0.30000000000000004', '1.1']);
  expect(String((await node.readValue(key, { maxBytes: 999 })).data)).toContain('"b":"1.1"');
  const edit = { op: 'edit', type: 'zset', name: { text: 'b' }, value: { text: '1.1' } };
  for (const text of ['1.1', '1.1000000000000001']) await node.changeMember(key, { ...edit, was: { text } }, {});
  await expect(node.changeMember(key, { ...edit, was: { text: '1.2' } }, {})).rejects.toThrow(/has changed/);
});

test.for(Object.keys(FILL))('a long member of a %s is read whole by its ref', async (type) => {
  const long = `needle${'x'.repeat(70_000)}`;
  await FILL[type](range(600).map((at) => (at === 401 ? long : `m${at}`)));
  const [{ ref }] = (await pagesOf({ contains: 'needle', order: 'desc' })).flatMap(({ members }) => members);
  const { name, data, fieldValues } = await node.readMember(key, { ref });
  expect(String({ hash: name, stream: fieldValues[0] }[type] ?? data)).toBe(long);
});

test('a member that a full node has no room for is not opened', async () => {
  const full = await redisForTest();
  await full.redis.rpush(key, 'x'.repeat(70_000));
  const [{ ref }] = (await full.node.readMembers(key, { limit: 1 })).members;
  await full.redis.config('SET', 'maxmemory', 1);
  await expect(full.node.readMember(key, { ref })).rejects.toThrow('in one piece');
});

test('a cut element is removed only while it is the one that was read', async () => {
  await redis.rpush(key, `${'x'.repeat(70_000)}1`, `${'x'.repeat(70_000)}2`);
  const [{ value }] = (await node.readMembers(key, { limit: 1 })).members;
  const remove = () =>
    node.changeMember(key, { op: 'remove', type: 'list', name: { text: '0' }, wasDigest: value.digest }, {});
  await remove();
  await expect(remove()).rejects.toMatchObject({ code: 'conflict' });
  expect(await redis.lindex(key, 0)).toMatch(/x2$/);
});

test("a field's TTL is shown and changed where fields have one", async () => {
  await redis.hset(key, 'f', 'v');
  const expire = (ttlSec) => node.changeMember(key, { op: 'expire', type: 'hash', name: { text: 'f' }, ttlSec }, {});
  const shown = async () => (await node.readMembers(key, { limit: 1 })).members[0].ttlSec;
  if ((await redis.call('COMMAND', 'INFO', 'HTTL'))[0] === null) {
    expect(await shown()).toBeUndefined();
    return expect(expire(600)).rejects.toThrow(/from Redis 7.4/);
  }
  await expire(600);
  expect(await shown()).toBeGreaterThan(500);
  await expire(-1);
  expect(await shown()).toBe(-1);
});
