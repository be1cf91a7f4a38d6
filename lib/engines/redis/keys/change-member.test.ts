import { expect, test } from 'vitest';
import { bytes } from '@/lib/engines/testing/subject';
import { refusalOf } from '../replies';
import { redisForTest } from '../testing/redis-subject';
import { info, scriptedRedis } from '../testing/scripted-redis';

const text = (text) => ({ text });
const EDIT = { op: 'edit', type: 'hash', name: text('f'), value: text('new') };

test('a full server that evicts nothing still lets members, expiries and keys go', async () => {
  const { node, redis } = await redisForTest(['--maxmemory-policy', 'noeviction']);
  await redis.hset('hash', 'f', 'v', 'g', 'w');
  await redis.sadd('set', 'a', 'b');
  await redis.zadd('zset', 1, 'a', 2, 'b');
  await redis.xadd('stream', '1-1', 'f', 'v');
  await redis.rpush('list', ...'abacada');
  await redis.set('string', 'v');
  await redis.config('SET', 'maxmemory', 1);
  const remove = (type, name, was) =>
    node.changeMember(bytes(type), { op: 'remove', type, name: text(name), was: was && text(was) }, {});

  await expect(node.changeMember(bytes('hash'), EDIT, {})).rejects.toThrow(/out of memory/);
  const rename = { op: 'edit', type: 'set', name: text('a'), value: text('z') };
  await expect(node.changeMember(bytes('set'), rename, {})).rejects.toThrow(/out of memory/);
  await expect(remove('hash', 'f', 'other')).rejects.toMatchObject({ code: 'conflict' });
  await expect(remove('list', '2', 'a')).rejects.toThrow(/first or the last of equal/);
  await remove('hash', 'f', 'v');
  await remove('set', 'a');
  await remove('zset', 'a', '1');
  await remove('stream', '1-1');
  await remove('list', '6', 'a');
  await remove('list', '3', 'c');
  await remove('list', '0', 'a');
  expect(await redis.hgetall('hash')).toEqual({ g: 'w' });
  expect(await redis.smembers('set')).toEqual(['b']);
  expect(await redis.zrange('zset', 0, -1)).toEqual(['b']);
  expect(await redis.xlen('stream')).toBe(0);
  expect(await redis.lrange('list', 0, -1)).toEqual([...'baad']);

  const key = bytes('string');
  for (const version of [undefined, (await node.readValue(key, { maxBytes: 9 })).version]) {
    await node.changeKey(key, { op: 'expire', ttlSec: 600 }, { version });
    expect(await redis.ttl(key)).toBeGreaterThan(500);
    await node.changeKey(key, { op: 'expire', ttlSec: -1 }, { version });
    expect(await redis.ttl(key)).toBe(-1);
  }
  expect(await node.deleteKeys([key], {})).toEqual([true]);
});

test("an edit keeps a field's own expiry", async ({ skip }) => {
  const { node, redis } = await redisForTest();
  if ((await redis.call('COMMAND', 'INFO', 'HPEXPIREAT'))[0] === null) skip('Fields expire from Redis 7.4');
  const expiresAt = Date.now() + 3_600_000;
  await redis.hset('k', 'f', 'old', 'g', 'old');
  await redis.call('HPEXPIREAT', 'k', expiresAt, 'FIELDS', 1, 'f');
  for (const name of ['f', 'g']) await node.changeMember(bytes('k'), { ...EDIT, name: text(name) }, {});
  expect(await redis.hvals('k')).toEqual(['new', 'new']);
  expect(await redis.call('HPEXPIRETIME', 'k', 'FIELDS', 2, 'f', 'g')).toEqual([expiresAt, -1]);
});

test.each([
  [
    'may not be read',
    "-NOPERM User app has no permissions to run the 'hpexpiretime' command\r\n",
    /Grant \+hpexpiretime/,
  ],
  ['has just passed', '*1\r\n:-2\r\n', /has changed/],
])('a field whose expiry %s is not edited', async (_, HPEXPIRETIME, cause) => {
  const node = await scriptedRedis({ INFO: info({}), TYPE: '+hash\r\n', HPEXPIRETIME });
  await expect(node.changeMember(bytes('k'), EDIT, {})).rejects.toThrow(cause);
});

test.each([
  ["User api-key has no permissions to run the 'hdel' command", 'Grant +hdel'],
  ["this user has no permissions to run the 'keys' command", 'Grant +hdel'],
  ['this user has no permissions to access one of the keys used as arguments', 'that key'],
  ['No permissions to access a key', 'that key'],
  ["User api-key has no permissions to access the 'k' key", 'that key'],
  ['No permissions to access database', 'that database'],
])('NOPERM %s', (said, advice) => {
  expect(refusalOf(new Error(`NOPERM ${said}`), 'HDEL').message).toContain(advice);
});
