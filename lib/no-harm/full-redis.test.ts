import { expect, test } from 'vitest';
import { aclUser, LOGIN, redisForTest } from '@/lib/engines/redis/testing/redis-subject';
import { bytes } from '@/lib/engines/testing/subject';
import { bulkWork, redis as redisServer } from '@/lib/keyspace/bulk/testing/bulk-work';
import { figureOf, leaveFree, NO_HISTOGRAMS } from './testing/full-caches';

const MB = 2 ** 20;
const closingOf = (text) => JSON.parse(text.trimEnd().split('\n').at(-1));
const fillHash = (redis, fields, size) =>
  Promise.all(Array.from({ length: fields }, (_, at) => redis.hset('hash', `f${at}`, Buffer.alloc(size, 'x'))));

test('an export of 400 keys of 20 kB with 300 kB free evicts none', async () => {
  const server = await redisServer();
  const { client } = server;
  await client.config('SET', 'latency-tracking', 'no');
  for (let at = 0; at < 400; at++) await client.setrange(`k${at}`, 19_999, 'x');
  const work = await bulkWork('redis', [server]);
  await leaveFree(client, 300_000);
  let last;
  for await (const part of await work.startExport()) last = part;
  expect(closingOf(last)).toMatchObject({ complete: true, keys: 400, gone: 0, evicted: 0 });
});

test('an export says that the node evicted meanwhile, and is incomplete if keys went', async () => {
  const server = await redisServer();
  for (let at = 0; at < 50; at++) await server.client.set(`k${at}`, 'x'.repeat(50_000));
  const work = await bulkWork('redis', [server]);
  const lines = await work.startExport();
  await leaveFree(server.client, -MB);
  await expect.poll(() => figureOf(server.client, 'evicted_keys')).toBeGreaterThan(0);
  await server.client.config('SET', 'maxmemory', 0);
  let text = '';
  for await (const part of lines) text += part;
  const closing = closingOf(text);
  expect(closing).toMatchObject({ complete: false, evicted: closing.gone, keys: 50 - closing.gone });
  expect(closing.problems[0].message).toContain(`evicted ${closing.gone} keys meanwhile`);
});

test('with no headroom, strings and members come in pieces, and what cannot be split is refused', async () => {
  const { node, redis } = await redisForTest(NO_HISTOGRAMS);
  const value = Buffer.from(Array.from({ length: 300_000 }, (_, at) => at % 251));
  await redis.set('string', value);
  await fillHash(redis, 100, 2000);
  await redis.rpush('list', value);
  await redis.config('SET', 'maxmemory', 1);

  const refused = { problem: expect.stringMatching(/in one piece.*room for 64/) };
  const [string, ...others] = await node.copyKeys(['string', 'hash', 'list'].map(bytes), { maxBytes: MB });
  expect(string.data.equals(value)).toBe(true);
  expect(others).toEqual([refused, refused]);
  expect((await node.readMembers(bytes('hash'), { limit: 100 })).members).toHaveLength(100);
  await expect(node.readMembers(bytes('list'), { limit: 1 })).rejects.toThrow('One member takes about');
  const stats = await node.stats('general');
  expect(stats.cmdstat_getrange).toContain(`calls=${Math.ceil(value.length / 16_384)},`);
  expect([stats.cmdstat_get, stats.cmdstat_dump, stats.cmdstat_lrange]).toEqual([undefined, undefined, undefined]);
});

test.for(['+watch', '-watch'])('a string read in pieces is whole or fails, with %s', async (rule) => {
  const { node, redis } = await redisForTest([...NO_HISTOGRAMS, ...aclUser('~*', '+@all', rule)], LOGIN);
  await redis.setrange('k', MB - 1, 'x');
  // This keeps the pieces small, so that most are still to come when the value changes.
  await leaveFree(redis, MB);
  async function lengthDespite(change) {
    let length = 0;
    for await (const chunk of (await node.streamValue(bytes('k'), {})).chunks) {
      if (length === 0) await change();
      length += chunk.length;
    }
    return length;
  }
  await expect(lengthDespite(() => redis.setrange('k', 0, 'new'))).rejects.toThrow('changed while');
  expect(await lengthDespite(() => redis.expire('k', 100))).toBe(MB);
  await expect(lengthDespite(() => redis.del('k'))).rejects.toThrow('changed while');
});

test('with MEMORY denied, a collection is bounded by its length and never dumped to find out', async () => {
  const { node, redis } = await redisForTest(aclUser('~*', '+@all', '-memory'), LOGIN);
  await fillHash(redis, 400, 10_000);
  await redis.sadd('small', 'a', 'b');
  const sent = await figureOf(redis, 'total_net_output_bytes');
  expect(await node.copyKeys(['hash', 'small'].map(bytes), { maxBytes: MB })).toMatchObject([
    { problem: expect.stringContaining('larger than') },
    { type: 'set' },
  ]);
  expect((await figureOf(redis, 'total_net_output_bytes')) - sent).toBeLessThan(MB / 2);
  expect((await node.stats('general')).cmdstat_dump).toContain('calls=1,');
});
