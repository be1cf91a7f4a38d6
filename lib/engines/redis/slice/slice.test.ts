import { expect, onTestFinished, test } from 'vitest';
import { sliced } from '@/lib/engines/testing/subject';
import { startClusterNode } from '@/lib/servers/redis-topologies';
import { createRedisNode } from '../node';
import { aclUser, LOGIN, nodeAt, redisForTest } from '../testing/redis-subject';
import { bulk, info, scriptedRedis } from '../testing/scripted-redis';
import { SLOTS, slotOf } from '../topology/slot';

const DEBUG = ['--enable-debug-command', 'yes'];
const within = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);
const starting = ({ names }, prefix) => names.filter((name) => name.startsWith(prefix));

test('keeps exactly its keys while the table grows, is rehashed and shrinks', async () => {
  const { node, redis } = await redisForTest([...DEBUG, '--activerehashing', 'no', '--hz', '100']);
  const tables = () => redis.call('DEBUG', 'HTSTATS', 0).then((text) => text.split('[Expires')[0]);
  const add = (prefix, count) => redis.eval(`for i=1,${count} do redis.call('SET','${prefix}'..i,'v') end`, 0);
  await add('kept:', 2000);
  const first = await sliced(node, 125);
  const again = async (keys) => {
    const slice = await sliced(node, keys, { bookmark: first.bookmark });
    expect(slice).toMatchObject({ share: first.share, table: first.table });
    expect(starting(slice, 'kept:')).toEqual(first.names);
  };
  await add('more:', 31_000);
  expect(await tables()).toContain('rehashing target');
  await again(2000);
  await redis.eval("for i=1,31000 do redis.call('DEL','more:'..i) end", 0);
  // Only a lookup moves keys to the smaller table, which shows once it has some.
  const nudged = () => redis.exists(Array(20).fill('absent')).then(tables);
  await expect.poll(nudged).toMatch(/table size: (2048|4096|8192)\b/);
  await again(125);
});

test('takes the same share of every database, or reads one', async () => {
  const { node, redis } = await redisForTest(DEBUG);
  await redis.call('DEBUG', 'POPULATE', 6000, 'a');
  await redis.select(3);
  await redis.call('DEBUG', 'POPULATE', 2000, 'b');
  const slice = await sliced(node, 2000);
  within(starting(slice, 'a:').length / slice.share, 6000, 0.15);
  within(starting(slice, 'b:').length / slice.share, 2000, 0.25);
  expect(slice.found.get(starting(slice, 'b:')[0]).db).toBe(3);
  const one = await sliced(node, 500, { db: 3 });
  expect(one.names).toEqual(starting(slice, 'b:'));
});

test('weighs a hash tag fairly in a Redis Cluster, and notices when slots leave', async () => {
  const server = await startClusterNode(DEBUG);
  onTestFinished(server.stop);
  await server.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16_383);
  await server.call('DEBUG', 'POPULATE', 40_000, 'plain');
  await server.call('DEBUG', 'POPULATE', 20_000, '{tenant}');
  await expect.poll(() => server.call('CLUSTER', 'INFO'), { timeout: 10_000 }).toContain('cluster_state:ok');
  const node = nodeAt(server);
  const slice = await sliced(node, 1500);
  within(starting(slice, 'plain').length / slice.share, 40_000, 0.2);
  within(starting(slice, '{tenant}').length / slice.share, 20_000, 0.25);
  expect([...slice.found.values()].every(({ bytes }) => bytes > 0)).toBe(true);

  await server.call('DEBUG', 'POPULATE', 20_000, '{tenant}:more');
  const later = await sliced(node, 1500, { bookmark: slice.bookmark });
  expect(later.names.filter((name) => !name.includes('more'))).toEqual(slice.names);

  // Slots as full as those of a large node, of which only a piece each is read.
  const tags = Array.from({ length: 40 }, (_, at) => `{${at}}`);
  const kept = new Set(tags.map((tag) => slotOf(Buffer.from(tag))));
  await server.call('FLUSHALL');
  await server.call('CLUSTER', 'DELSLOTS', ...[...Array(SLOTS).keys()].filter((slot) => !kept.has(slot)));
  await Promise.all(tags.map((tag) => server.call('DEBUG', 'POPULATE', 1000, tag)));
  const moved = await sliced(node, 1500);
  expect(moved.table).not.toBe(slice.table);
  within(moved.estimate, 40_000, 0.15);
  expect(new Set(moved.names.map((name) => name.split(':')[0])).size).toBeGreaterThanOrEqual(20);
});

test.each([
  ['under LFU', ['--maxmemory-policy', 'allkeys-lfu', ...aclUser('~*', '+@all')]],
  ['without OBJECT', aclUser('~*', '+@all', '-object')],
])('does not ask each key for its idle time %s', async (_, args) => {
  const { node, redis } = await redisForTest([...DEBUG, ...args], LOGIN);
  await redis.call('DEBUG', 'POPULATE', 100);
  expect((await sliced(node, 100)).found.get('key:1')).toMatchObject({ idleSec: null, bytes: expect.any(Number) });
  expect(Number((await node.stats('general')).total_error_replies)).toBeLessThan(10);
});

test.each(['scan', 'pttl', 'memory|usage', 'info'])('names the rule for a user without %s', async (name) => {
  const { node } = await redisForTest(aclUser('~*', '+@all', `-${name}`), LOGIN);
  await expect(sliced(node, 100)).rejects.toMatchObject({
    code: 'denied',
    message: expect.stringContaining(`+${name}`),
  });
});

const page = (cursor) => `*2\r\n${bulk(String(cursor))}*1\r\n${bulk(`key:${cursor}`)}`;

test.each([
  ['Upstash', 'upstash_version:1.10.5', 'bills'],
  ['Dragonfly', 'dragonfly_version:df-v1.20.0', 'shard by shard'],
  ['a server whose cursor counts up', 'redis_version:7.0.0', 'not a position'],
])('takes no slice of %s', async (_, Server, reason) => {
  const node = await scriptedRedis({
    INFO: info({ Server, Keyspace: 'db0:keys=1000000,expires=0' }),
    SCAN: (socket, [, cursor]) => socket.write(page(Number(cursor) + 1)),
  });
  await expect(sliced(node, 1000)).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining(reason),
  });
});

test.each(['shop.serverless.use1.cache.amazonaws.com', 'shop.upstash.io'])(
  'knows by its name that %s bills',
  (host) => {
    // A node connects on first use, and this is none.
    expect(createRedisNode({ host, port: 6379 }, { timeoutMs: 1 }).sliceRefusal()).toContain('bills');
  },
);
