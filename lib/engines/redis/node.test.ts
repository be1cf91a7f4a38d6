import { expect, test } from 'vitest';
import { ALL_FACTS, bytes, listed } from '@/lib/engines/testing/subject';
import { aclUser, LOGIN, redisForTest } from './testing/redis-subject';

const range = (length) => Array.from({ length }, (_, at) => `m${at}`);
const foreign = ({ counters, own }) => ['ops', 'hits', 'misses'].map((name) => counters[name] - own[name]);

test('counts sets, increments, decrements and refused writes', async () => {
  const { node, redis } = await redisForTest();
  await redis
    .pipeline()
    .set('a', 1)
    .setex('b', 99, 1)
    .hset('h', 'f', 1)
    .incr('a')
    .hincrby('h', 'f', 2)
    .decr('a')
    .exec();
  await redis.config('SET', 'maxmemory', 1);
  await expect(redis.set('c', 1)).rejects.toThrow('OOM');
  expect(await node.read()).toMatchObject({
    counters: { sets: 3, increments: 2, decrements: 1 },
    refusals: { memory: { errors: 1 } },
    gauges: { limitBytes: 1 },
  });
});

test('own traffic leaves out the commands that Redis turns away', async () => {
  const { node, redis } = await redisForTest(
    [...aclUser('~open:*', '+@all', '-memory', '-client'), '--rename-command', 'CONFIG', ''],
    LOGIN,
  );
  await redis.mset('open:a', 1, 'closed:a', 1);
  const before = foreign(await node.read());
  const keys = ['open:a', 'open:absent', 'closed:a'].map(bytes);
  expect(await node.describeKeys(keys, { facts: ALL_FACTS })).toMatchObject([
    { type: 'string', bytes: null },
    null,
    { type: null },
  ]);
  expect((await node.describeKeys(keys, { facts: ['bytes'] }))[1]).toBeNull();
  await expect(node.readValue(keys[2], { maxBytes: 9 })).rejects.toThrow('not permitted to use that key');
  await expect(node.deleteKeys(keys, {})).rejects.toThrow('1 of the 3 keys were deleted');
  await expect(node.stats('settings')).rejects.toMatchObject({ code: 'unsupported' });
  await expect(listed(node, { db: 99 })).rejects.toMatchObject({ code: 'bad-request' });
  expect(foreign(await node.read())).toEqual(before);
});

test('keeps databases apart, and touches none when the chosen one does not exist', async () => {
  const { node, redis } = await redisForTest(['--rename-command', 'CONFIG', '']);
  await redis.pipeline().set('k', 'zero').select(5).set('k', 'five').set('other', 1).exec();
  const sizes = async () => (await node.databases()).map(({ db, keys }) => `${db}:${keys}`);
  const values = await Promise.all([0, 5, undefined, 5].map((db) => node.readValue(bytes('k'), { db, maxBytes: 9 })));
  expect(values.map(({ data }) => String(data))).toEqual(['zero', 'five', 'zero', 'five']);

  await expect(node.flush({ db: 99 })).rejects.toMatchObject({ code: 'bad-request' });
  await expect(node.deleteKeys([bytes('k')], { db: 99 })).rejects.toMatchObject({ code: 'bad-request' });
  expect(await sizes()).toEqual(['0:1', '5:2']);
  await node.flush({ db: 5 });
  expect(await sizes()).toEqual(['0:1']);
  await redis.set('k', 'five');
  await node.flush({});
  expect(await sizes()).toEqual([]);
});

test('lists by SCAN in pages, with a literal prefix', async () => {
  const { node, redis } = await redisForTest();
  await redis.mset([...range(5000), 'a:[1]', 'a:1', 'a:*'].flatMap((key) => [key, 1]));
  expect([...(await listed(node, { prefix: bytes('a:[1]') })).keys()]).toEqual(['a:[1]']);
  expect([...(await listed(node, { prefix: bytes('a:*') })).keys()]).toEqual(['a:*']);
  const stats = await node.stats('general');
  expect(stats.cmdstat_keys).toBeUndefined();
  expect(Number(stats.cmdstat_scan.match(/calls=(\d+)/)[1])).toBeGreaterThan(8);
});

test('shows each kind of collection as JSON, and accounts for the reads', async () => {
  const { node, redis } = await redisForTest();
  const members = range(700);
  await redis.hset('hash', ...members.flatMap((member) => [member, '248480010225057793']), 'raw', bytes('\xff'));
  await redis.rpush('list', ...members, 'm0');
  await redis.sadd('set', members);
  await redis.zadd('zset', ...members.flatMap((member, at) => [at, member]), '+inf', 'top');
  await Promise.all(members.map((member, at) => redis.xadd('stream', `1-${at}`, 'f', member)));
  const before = foreign(await node.read());
  const json = async (type) => {
    const cut = await node.readValue(bytes(type), { maxBytes: 100 });
    expect(cut).toMatchObject({ type, truncated: true, version: null });
    const whole = await node.readValue(bytes(type), { maxBytes: 100_000 });
    expect(whole.truncated).toBe(false);
    return JSON.parse(whole.data);
  };
  const object = (entry) => Object.fromEntries(members.map(entry));

  expect(await json('hash')).toEqual({ ...object((member) => [member, '248480010225057793']), raw: '\\xff' });
  expect(await json('list')).toEqual([...members, 'm0']);
  expect((await json('set')).sort()).toEqual([...members].sort());
  expect(await json('zset')).toEqual({ ...object((member, at) => [member, String(at)]), top: 'inf' });
  expect(await json('stream')).toEqual(object((member, at) => [`1-${at}`, { f: member }]));
  expect(foreign(await node.read())).toEqual(before);
});

test('moves little more than the preview of a huge value', async () => {
  const { node, redis } = await redisForTest();
  const MB = 2 ** 20;
  await redis.setrange('string', 12 * MB - 1, 'x');
  await redis.hset('hash', ...range(30).flatMap((field) => [field, Buffer.alloc(MB, 'x')]));
  await redis.rpush('list', Buffer.alloc(12 * MB));
  const preview = async (key, mostMoved) => {
    const before = (await node.read()).counters.bytesOut;
    const value = await node.readValue(bytes(key), { maxBytes: 1000 });
    expect((await node.read()).counters.bytesOut - before).toBeLessThan(mostMoved);
    expect(value.truncated).toBe(true);
    expect(value.data.length).toBeLessThanOrEqual(1000);
    return value;
  };
  expect((await preview('string', MB)).length).toBe(12 * MB);
  expect(Object.values(JSON.parse((await preview('hash', 10 * MB)).data))).toEqual([expect.stringMatching(/^x+…$/)]);
  expect((await preview('list', MB)).bytes).toBeGreaterThan(12 * MB);
});

test('masks secrets among the settings', async () => {
  const secrets = ['requirepass', 'masterauth', 'tls-key-file-pass', 'tls-client-key-file-pass'];
  const { node } = await redisForTest(
    secrets.flatMap((name) => [`--${name}`, LOGIN.password]),
    { password: LOGIN.password },
  );
  const settings = await node.stats('settings');
  expect(settings).toMatchObject({ requirepass: '********', 'maxmemory-policy': 'noeviction' });
  expect(JSON.stringify(settings)).not.toContain(LOGIN.password);
});

test('follows a change of role', async () => {
  const [primary, { node, redis }] = [await redisForTest(), await redisForTest()];
  expect((await node.read()).role).toBe('primary');
  await redis.replicaof(primary.server.host, primary.server.port);
  expect((await node.read()).role).toBe('replica');
  expect(node.capabilities().flush.reason).toContain('primary');
  await expect(node.deleteKeys([bytes('k')], {})).rejects.toThrow('read-only replica');
});

test.for([
  ['keys', aclUser('~*', '+@all', '-scan'), '+scan'],
  ['connections', aclUser('~*', '+@all', '-client|list'), '+client|list'],
  ['flush', aclUser('~*', '+@all', '-flushall', '-flushdb'), '+flushall'],
  [
    'flush',
    [...aclUser('~*', '+@all'), '--rename-command', 'FLUSHALL', '', '--rename-command', 'FLUSHDB', ''],
    'rename',
  ],
])('probes %s apart, and names the remedy (%#)', async ([lost, args, remedy]) => {
  const { node } = await redisForTest(args, LOGIN);
  const { stats } = await node.read();
  const { slabs: _slabs, traffic: _traffic, delayedFlush: _delayed, ...probed } = node.capabilities();
  expect(Object.keys(probed).filter((name) => !probed[name].available)).toEqual([lost]);
  expect(probed[lost].reason).toContain(remedy);
  expect(Object.keys(stats).filter((name) => name.startsWith('cmdstat_flush'))).toEqual([]);
});
