import { expect, onTestFinished, test } from 'vitest';
import { nodeAt } from '@/lib/engines/redis/testing/redis-subject';
import { startRedisCluster } from '@/lib/servers/redis-topologies';
import { offeredBy } from '../offered';
import { consoleAt, realRedis } from '../testing/nodes';
import { changesSomething, recordOf } from './find-command';

test('replies are bounded and hold no secret', async () => {
  const { node, redis } = await realRedis(['--requirepass', 'hunter2'], { password: 'hunter2' });
  const run = consoleAt(node);
  const many = Array.from({ length: 1500 }, (_, at) => at);
  const large = 'x'.repeat(3_000_000);
  await redis.multi().rpush('list', many).sadd('set', many).set('large', large).hset('hash', 'f', large).exec();
  const replies = {
    'LRANGE list 0 -1': 'would return 1,500 members',
    'LRANGE list -2 99999': '1) "1498"\n2) "1499"',
    'SMEMBERS set': 'Use SSCAN',
    'SSCAN set 0 COUNT 1000000': 'from 1 to 1000',
    'GET large': 'Use GETRANGE',
    'GETRANGE large 0 99999': 'cut at 65536',
    'HGET hash f': 'too-large: The reply is over 2 MB',
    'SET list x': 'UNLINK it first',
    'SET large x GET': 'Use GETRANGE',
    'XRANGE s - +': 'COUNT count',
    'CONFIG GET requirepass': '2) "********"',
  };
  await run('PING');
  const { totalConnections } = (await node.read()).counters;
  for (const [line, reply] of Object.entries(replies)) expect(await run(line), line).toContain(reply);
  expect(await run('config get *')).not.toContain('hunter2');
  // One connection for each command that was sent, and none to replace the poller's.
  expect((await node.read()).counters.totalConnections - totalConnections).toBe(10);
});

test('commands that block, stop, flush or reconfigure are refused unsent, and databases stay apart', async () => {
  const { node, redis } = await realRedis();
  const run = consoleAt(node);
  expect([await run('set k "a b" ex 60', 3), await run('GET k'), await run('GET k', 3)]).toEqual([
    '"OK"',
    '(nil)',
    '"a b"',
  ]);
  await redis.config('RESETSTAT');
  const lines =
    'KEYS *,flushall,SHUTDOWN,DEBUG SLEEP 1,MONITOR,EVAL x 0,BLPOP a 0,XREAD BLOCK 0,SUBSCRIBE a,SELECT 1,MULTI';
  for (const line of [...lines.split(','), 'CONFIG SET port 1', 'CLUSTER RESET']) {
    expect(await run(line), line).toMatch(/^bad-request: Refused: .+\. \w.+\.$/);
  }
  expect((await redis.info('commandstats')).match(/cmdstat_[\w|]+/g)).toEqual([expect.stringContaining('config')]);
});

test('what would stall the server or flood its memory is refused by the real size, and changes nothing', async () => {
  const { node, redis } = await realRedis();
  const run = consoleAt(node);
  const many = Array.from({ length: 10_500 }, (_, at) => at);
  await redis
    .multi()
    .rpush('list', many)
    .sadd('set', many)
    .zadd(
      'zset',
      many.flatMap((at) => [at, at]),
    )
    .exec();
  await redis.multi().setrange('text', 20_000_000, 'x').sadd('few', 1).hset('hash', 'f', 'x'.repeat(9_000_000)).exec();
  await redis.eval("for at = 1, 10500 do redis.call('XADD', KEYS[1], '*', 'f', at) end", 1, 'stream');
  await redis.multi().xgroup('CREATE', 'stream', 'g', 0).xreadgroup('GROUP', 'g', 'c', 'STREAMS', 'stream', '>').exec();
  const refusals = {
    '10,50. members': `SUNION few set,SINTERCARD 2 few set,ZUNIONSTORE to 1 zset,SUNIONSTORE set few,COPY list to,DUMP set,
      RENAME few set,COPY few set REPLACE,EXPIREAT set 1,PEXPIREAT set 1,LREM list 0 x,LPOS list x,LTRIM list 1 0,
      ZRANGE zset 0 -1,ZRANGE zset -inf +inf BYSCORE,ZRANGE zset +inf -inf BYSCORE REV,ZRANGE zset + - BYLEX REV,
      ZRANGEBYSCORE zset -inf +inf,ZREMRANGEBYSCORE zset -inf +inf,ZREMRANGEBYRANK zset 0 -1,XTRIM stream MAXLEN 0,
      XADD stream MAXLEN ~ 0 LIMIT 0 * f v,XGROUP DESTROY stream g,GEOSEARCH zset FROMMEMBER 1 BYRADIUS 1 km`,
    'grow the string': 'SETRANGE to 500000000 x,SETBIT to 4000000000 1,BITFIELD to GET u8 0 SET u8 #400000000 1',
    '20,000,001 bytes': 'MGET few text,GETSET text x,BITCOUNT text,BITPOS text 1,BITOP NOT to text',
    'pairs of bytes': 'LCS text text',
    'over 2 MB': 'HVALS hash,HMGET hash f,HRANDFIELD hash',
    '1,?000': 'SRANDMEMBER few -999999999,SPOP set 9999,LMPOP 1 list LEFT COUNT 9999,XPENDING stream g - + 9999',
    'UNLINK it first': 'MSET to 1 list 1,SETEX list 9 x',
    'at most 100 keys': `PFCOUNT ${many.slice(0, 101).join(' ')}`,
    'takes this as': 'XINFO STREAM stream FULL',
  };
  const changes = async () => /rdb_changes_since_last_save:\d+/.exec(await redis.info('persistence'))[0];
  const foreign = async () => {
    const { counters, own } = await node.read();
    return [counters.hits - own.hits, counters.misses - own.misses];
  };
  const [before, lookups] = [await changes(), await foreign()];
  for (const [why, lines] of Object.entries(refusals)) {
    for (const line of lines.split(/,\s*/))
      expect.soft(await run(line), line).toMatch(new RegExp(`^(bad-request|too-large): .*${why}`));
  }
  expect(await changes()).toBe(before);
  const within = {
    'BITCOUNT text -8 -1': '(integer) 4',
    'SETBIT text 160000000 0': '(integer) 0',
    'ZRANGEBYSCORE zset -inf +inf LIMIT 5 1': '1) "5"',
    'ZRANGE zset (4 +inf BYSCORE LIMIT 0 1': '1) "5"',
    'ZRANGE zset +inf -inf byscore rev limit 0 1': '1) "10499"',
    'SET small a GET': '(nil)',
    'SET small b GET': '"a"',
    'HKEYS hash': '1) "f"',
    'LTRIM list 1 -1': '"OK"',
    'XTRIM stream MAXLEN 10499': '(integer) 1',
    'RENAME set few': '"OK"',
    'DEL few list': '(integer) 2',
  };
  for (const [line, reply] of Object.entries(within)) expect.soft(await run(line), line).toBe(reply);
  expect(await foreign()).toEqual(lookups);
});

test('a command that only the server knows is audited without its value, and kept out of read-only mode', async () => {
  const { node } = await realRedis();
  const lines = ['hsetnx k f secret', 'hexists k secret', 'secret k'];
  expect(await Promise.all(lines.map((line) => recordOf(line, node)))).toEqual([
    'HSETNX k',
    'HEXISTS k',
    'an unknown command',
  ]);
  expect(await Promise.all(lines.map((line) => changesSomething(line, node)))).toEqual([true, false, false]);
});

test('completion leaves out what the server has renamed, and the new name does not run', async () => {
  const { node } = await realRedis(['--rename-command', 'HGETALL', 'a', '--rename-command', 'FLUSHALL', 'b']);
  const names = (await offeredBy(node)).commands.map(({ name }) => name);
  expect([names.includes('HGETALL'), names.includes('HSTRLEN')]).toEqual([false, true]);
  expect(await consoleAt(node)('b')).toContain('Nothing was sent');
});

test.for([
  ['renamed', ['--rename-command', 'COMMAND', 'hidden']],
  ['denied', ['--user', 'default', 'on', 'nopass', '~*', '+@all', '-command']],
])("with COMMAND %s, the console's own list still runs, within its bounds", async ([, args]) => {
  const { node } = await realRedis(args);
  const run = consoleAt(node);
  expect([await run('SET a 1'), await run('COPY a b'), await run('MGET b c')]).toEqual([
    '"OK"',
    '(integer) 1',
    '1) "1"\n2) (nil)',
  ]);
  expect(await run('SETRANGE a 99999999 x')).toContain('smaller offset');
  expect(await run('KEYS *')).toContain('Use SCAN');
  expect(await run('HSTRLEN a f')).toContain('Nothing was sent');
  const { counters, own } = await node.read();
  expect([counters.hits, counters.misses]).toEqual([own.hits, own.misses]);
});

test("on Redis Cluster, keys of one slot run together, and another node's key names its home", async () => {
  const cluster = await startRedisCluster({ primaries: 2 });
  onTestFinished(() => cluster.stop());
  const [home] = await cluster.put(['{a}1']);
  const node = nodeAt(home);
  const run = consoleAt(node);
  expect([await run('COPY {a}1 {a}2'), await run('RENAME {a}2 {a}3'), await run('EXISTS {a}2 {a}3')]).toEqual([
    '(integer) 1',
    '"OK"',
    '(integer) 1',
  ]);
  expect(await run('MGET {a}1 b')).toContain('must share a slot');
  const elsewhere = consoleAt(nodeAt(cluster.primaries.find((one) => one !== home)));
  for (const line of ['BITCOUNT {a}1', 'MSET {a}1 x', 'HSTRLEN {a}1 f']) {
    expect(await elsewhere(line), line).toContain(`belongs to ${node.address}`);
  }
  const { counters, own } = await node.read();
  expect([counters.hits, counters.misses]).toEqual([own.hits, own.misses]);
});
