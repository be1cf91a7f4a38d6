import { expect, onTestFinished, test } from 'vitest';
import { bytes } from '@/lib/engines/testing/subject';
import { RedisConnection } from '../connection';
import { redisForTest } from '../testing/redis-subject';
import { changeMember } from './change-member';

const text = (text) => ({ text });
const EDIT = { op: 'edit', type: 'hash', name: text('f'), value: text('new'), was: text('old') };

/** `change` runs with `meanwhile` just before each transaction, so that Redis calls every one off. */
async function contested() {
  const { server, redis } = await redisForTest();
  const own = { ops: 0, hits: 0, misses: 0 };
  const connection = new RedisConnection({ host: server.host, port: server.port }, { timeoutMs: 20_000 }, own);
  await connection.open();
  onTestFinished(() => connection.drop(new Error('The test has ended.')));
  function change(name, wanted, meanwhile) {
    const alone = (db, work) =>
      connection.alone(db, ({ address, send }) =>
        work({
          address,
          async send(commands, options) {
            if (commands.at(-1).args[0] === 'EXEC') await meanwhile();
            return send(commands, options);
          },
        }),
      );
    return changeMember({ alone }, bytes(name), wanted, 0);
  }
  return { redis, own, change };
}

test('changes to other members stop no change, and its reads count as our own', async () => {
  const { redis, own, change } = await contested();
  await redis.hset('hash', 'f', 'old');
  await redis.rpush('list', 'a', 'b');
  await redis.sadd('set', 'a');
  await redis.zadd('zset', 1.1, 'a');
  await redis.xadd('stream', '1-1', 'f', 'v');
  await redis.config('RESETSTAT');
  let at = 0;
  const a = text('a');
  await change('hash', EDIT, () => redis.hincrby('hash', 'n', 1));
  await change('hash', { op: 'add', type: 'hash', name: a, value: a }, () => redis.hincrby('hash', 'n', 1));
  await change('hash', { op: 'edit', type: 'hash', name: text('n'), value: a }, () => redis.hincrby('hash', 'n', 1));
  await change('list', { op: 'remove', type: 'list', name: text('0'), was: a }, () => redis.rpush('list', 'c'));
  await change('set', { op: 'edit', type: 'set', name: a, value: text('b') }, () => redis.sadd('set', at++));
  const score = { op: 'edit', type: 'zset', name: a, value: text('2'), was: text('1.1') };
  await change('zset', score, () => redis.zincrby('zset', 1, 'n'));
  await change('stream', { op: 'remove', type: 'stream', name: text('1-1') }, () => redis.xadd('stream', '*', 'g', 1));
  const stats = await redis.info('stats');
  // Seven writes and the reset are the test's.
  for (const line of [`total_commands_processed:${own.ops + 8}`, `hits:${own.hits}`, `misses:${own.misses}`])
    expect(stats).toContain(`${line}\r`);

  expect(await redis.hgetall('hash')).toEqual({ f: 'new', a: 'a', n: 'a' });
  expect(await redis.lrange('list', 0, -1)).toEqual(['b', 'c']);
  expect((await redis.smembers('set')).sort()).toEqual(['0', 'b']);
  expect(await redis.zscore('zset', 'a')).toBe('2');
  expect(await redis.xrange('stream', '-', '+')).toEqual([[expect.any(String), ['g', '1']]]);
});

test('a change to the member, or a key that goes, at the last moment writes nothing', async () => {
  const { redis, change } = await contested();
  for (const [wanted, meanwhile, left] of [
    [EDIT, () => redis.hset('k', 'f', 'theirs'), { f: 'theirs' }],
    [{ ...EDIT, op: 'add', name: text('g') }, () => redis.hset('k', 'g', 'theirs'), { f: 'old', g: 'theirs' }],
    [EDIT, () => redis.del('k'), {}],
    [{ ...EDIT, op: 'add', name: text('g') }, () => redis.del('k'), {}],
  ]) {
    await redis.hset('k', 'f', 'old');
    await expect(change('k', wanted, meanwhile)).rejects.toThrow(/Nothing was written/);
    expect(await redis.hgetall('k')).toEqual(left);
  }
});

test('without scripts, a busy key is tried again, and then says what it needs', async () => {
  const { redis, change } = await contested();
  await redis.hset('k', 'f', 'old');
  await redis.acl('SETUSER', 'default', '-eval');
  await expect(change('k', EDIT, () => redis.hincrby('k', 'n', 1))).rejects.toMatchObject({
    code: 'conflict',
    message: expect.stringContaining('Grant +eval'),
  });
  let writes = 3;
  await change('k', EDIT, () => writes-- > 0 && redis.hincrby('k', 'n', 1));
  expect(await redis.hget('k', 'f')).toBe('new');
});
