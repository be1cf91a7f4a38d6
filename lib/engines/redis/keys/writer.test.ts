import { expect, onTestFinished, test } from 'vitest';
import { outcomesOf } from '@/lib/engines/key-outcomes';
import { bytes } from '@/lib/engines/testing/subject';
import { describeWriteContract } from '@/lib/engines/testing/write-contract';
import { startRedisCluster } from '@/lib/servers/redis-topologies';
import { nodeAt, redisForTest, renamed, startRedisSubject } from '../testing/redis-subject';
import { info, scriptedRedis } from '../testing/scripted-redis';
import { slotOf } from '../topology/slot';

describeWriteContract(
  'Redis without scripts',
  (access) => startRedisSubject(renamed('EVAL', 'EVALSHA'), { ...access, db: 3 }),
  { flags: null },
);

const key = bytes('k');
const text = (text) => ({ text });
const FILL = {
  hash: (redis, name, at) => redis.hset(name, `m${at}`, at),
  list: (redis, name, at) => redis.rpush(name, at),
  set: (redis, name, at) => redis.sadd(name, `m${at}`),
  zset: (redis, name, at) => redis.zadd(name, at, `m${at}`),
  stream: (redis, name, at) => redis.xadd(name, `1-${at + 1}`, 'n', at),
};

async function allMembers(node, name) {
  const members = [];
  let cursor;
  do {
    const page = await node.readMembers(name, { cursor, limit: 100 });
    members.push(...page.members.map(({ name, value }) => [name.text, value?.text]));
    cursor = page.cursor;
  } while (cursor !== null);
  return members;
}

test('pages every type, and copies it with its expiry', async () => {
  const { node, redis } = await redisForTest();
  for (const [type, fill] of Object.entries(FILL)) {
    const name = bytes(type);
    await Promise.all(Array.from({ length: 600 }, (_, at) => fill(redis, name, at)));
    await redis.expire(name, 3600);
    const members = new Map(await allMembers(node, name));
    expect(members.size).toBe(600);
    const first = await node.readMembers(name, { limit: 10 });
    expect(first).toMatchObject({ type, total: 600, cursor: expect.any(String) });
    await expect(node.changeKey(name, { op: 'set', data: key }, {})).rejects.toMatchObject({ code: 'conflict' });
    await expect(node.readMembers(name, { cursor: 'x', limit: 1 })).rejects.toMatchObject({ code: 'bad-request' });

    const copies = await node.copyKeys([name], { maxBytes: 1e6 });
    expect(await node.restoreKeys(copies, { overwrite: false })).toEqual(['skipped']);
    await redis.del(name);
    expect(await node.restoreKeys(copies, { overwrite: true })).toEqual(['written']);
    expect(await node.restoreKeys([{ ...copies[0], data: key }], { overwrite: true })).toEqual([
      { problem: expect.stringMatching(/damaged/) },
    ]);
    expect(new Map(await allMembers(node, name))).toEqual(members);
    expect(await redis.ttl(name)).toBeGreaterThan(3500);
  }
});

test.for([
  ['hash', { name: 'a', value: '1' }, { name: 'a', value: '2', was: '1' }, ['a', '2']],
  ['list', { value: '1' }, { name: '0', value: '2', was: '1' }, ['0', '2']],
  ['set', { name: 'a' }, { name: 'a', value: 'b', was: 'a' }, ['b', undefined]],
  ['zset', { name: 'a', value: '1' }, { name: 'a', value: '2.5', was: '1' }, ['a', '2.5']],
])('adds, edits and removes a member of a %s, and keeps the TTL', async ([type, added, edited, after]) => {
  const { node, redis } = await redisForTest();
  const change = (op, parts, more = {}) =>
    node.changeMember(
      key,
      { op, type, ...Object.fromEntries(Object.entries(parts).map(([part, value]) => [part, text(value)])), ...more },
      {},
    );
  await expect(change('add', added)).rejects.toMatchObject({ code: 'not-found' });
  await change('add', added, { create: true });
  await redis.expire(key, 3600);
  await change('edit', edited);
  await expect(change('edit', edited)).rejects.toMatchObject({ code: 'conflict' });
  expect(await allMembers(node, key)).toEqual([after]);
  expect(await redis.ttl(key)).toBeGreaterThan(3500);
  await change('remove', { name: after[0] });
  expect(await node.readMembers(key, { limit: 1 })).toBeNull();
});

test('removes the chosen one of equal list members, and adds and removes stream entries', async () => {
  const { node, redis } = await redisForTest();
  await redis.rpush('list', 'a', 'b', 'a');
  await node.changeMember(bytes('list'), { op: 'remove', type: 'list', name: text('2'), was: text('a') }, {});
  expect(await redis.lrange('list', 0, -1)).toEqual(['a', 'b']);

  const add = (json) => node.changeMember(key, { op: 'add', type: 'stream', value: text(json), create: true }, {});
  await expect(add('{"id":248480010225057793}')).rejects.toMatchObject({ code: 'bad-request' });
  await add('{"event":"login"}');
  const [[id, fields]] = await allMembers(node, key);
  expect(fields).toBe('{"event":"login"}');
  await node.changeMember(key, { op: 'remove', type: 'stream', name: text(id), was: text(fields) }, {});
  expect(await redis.xlen(key)).toBe(0);
});

test('a page of 1 MB binary fields is small, and tells each whole size', async () => {
  const { node, redis } = await redisForTest();
  for (let at = 0; at < 30; at++) await redis.hset(key, Buffer.from([0xff, at]), Buffer.alloc(2 ** 20, 'x'));
  const { members } = await node.readMembers(key, { limit: 100 });
  expect(members.length).toBeLessThan(20);
  expect(members[0]).toMatchObject({
    name: { binary: true, bytes: 2 },
    value: { bytes: 2 ** 20, truncated: true, base64: null },
  });
  await node.changeMember(key, { op: 'remove', type: 'hash', name: { base64: members[0].name.base64 } }, {});
  expect(await redis.hlen(key)).toBe(29);
});

test('no append of the application is lost to a prepend', async () => {
  const { node, redis } = await redisForTest();
  await redis.set(key, '');
  const appending = async () => {
    for (let at = 0; at < 200; at++) await redis.append(key, 'a');
  };
  const prepend = () =>
    node.changeKey(key, { op: 'prepend', data: bytes('p') }, {}).then(
      () => 'p',
      () => '',
    );
  const [, ...done] = await Promise.all([appending(), ...Array.from({ length: 20 }, prepend)]);
  expect(await redis.get(key)).toBe(done.join('') + 'a'.repeat(200));
});

test('names a full server and a replica, and stays usable', async () => {
  const { node, redis, server } = await redisForTest();
  const set = () => node.changeKey(key, { op: 'set', data: key }, {});
  await redis.config('SET', 'maxmemory', 1);
  await expect(set()).rejects.toThrow(/out of memory/);
  await redis.config('SET', 'maxmemory', 0);
  await redis.replicaof('127.0.0.1', server.port);
  await expect(set()).rejects.toThrow(/read-only replica/);
  await redis.replicaof('NO', 'ONE');
  await set();
  expect(await redis.get(key)).toBe('k');
});

test('a user who may not run MULTI changes nothing', async () => {
  const { node, redis } = await redisForTest();
  await redis.acl('SETUSER', 'default', '-multi');
  await expect(node.changeKey(key, { op: 'set', data: key }, {})).rejects.toMatchObject({ code: 'denied' });
  expect(await redis.get(key)).toBeNull();
});

test('says where a key has moved to', async () => {
  const moved = ['WATCH', 'TYPE', 'STRLEN', 'SET'].map((name) => [name, '-MOVED 7629 127.0.0.1:7001\r\n']);
  const node = await scriptedRedis({ INFO: info({ Server: 'redis_version:7.0.15' }), ...Object.fromEntries(moved) });
  const copy = { key, type: 'string', data: key, flags: null, expiresAt: null };
  for (const call of [
    () => node.changeKey(key, { op: 'set', data: key }, {}),
    () => node.changeMember(key, { op: 'remove', type: 'set', name: text('a') }, {}),
    () => node.readMembers(key, { limit: 1 }),
    () => node.copyKeys([key], { maxBytes: 9 }),
    () => node.restoreKeys([copy], { overwrite: true }),
  ]) {
    expect(await call().catch(outcomesOf)).toEqual([{ movedTo: '127.0.0.1:7001' }]);
  }
});

test('edits a key that has arrived in a slot that is still moving', async () => {
  const cluster = await startRedisCluster();
  onTestFinished(() => cluster.stop());
  const stored = await Promise.allSettled(cluster.primaries.map((primary) => primary.call('SET', 'k', 'old')));
  const from = cluster.primaries[stored.findIndex(({ status }) => status === 'fulfilled')];
  const to = cluster.primaries.find((primary) => primary !== from);
  await to.call('CLUSTER', 'SETSLOT', slotOf(key), 'IMPORTING', from.id);
  await from.call('CLUSTER', 'SETSLOT', slotOf(key), 'MIGRATING', to.id);
  await from.call('MIGRATE', to.host, to.port, 'k', 0, 20_000);

  const change = { op: 'prepend', data: bytes('not ') };
  expect(await nodeAt(from).changeKey(key, change, {}).catch(outcomesOf)).toEqual([
    { movedTo: `${to.host}:${to.port}` },
  ]);
  const node = nodeAt(to);
  await node.changeKey(key, change, { version: (await node.readValue(key, { maxBytes: 9 })).version });
  await node.changeKey(key, { op: 'expire', ttlSec: 600 }, {});
  expect(await node.readValue(key, { maxBytes: 9 })).toMatchObject({
    data: bytes('not old'),
    ttlSec: expect.closeTo(600, -2),
  });
});
