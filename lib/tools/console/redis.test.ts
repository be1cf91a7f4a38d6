import { expect, test } from 'vitest';
import { redisCommands } from '@/lib/engines/redis/tools/console-commands';
import { consoleAt, realRedis } from '../testing/nodes';

const EXAMPLES = { cursor: 0, start: 0, stop: -1, count: 5, first: '-', last: '+', pattern: 'port' };

test('every listed command runs, and no read shows in the hit ratio', async () => {
  const { node, redis } = await realRedis();
  const run = consoleAt(node);
  const keyOf = (name) => (/^(H|L|RP|Z|X|S(ADD|REM|CARD|IS|MEM|SCAN))/.test(name) ? name[0].replace('R', 'L') : 'text');
  await redis
    .multi()
    .set('text', 1)
    .hset('H', 1, 1)
    .rpush('L', 1)
    .sadd('S', 1)
    .zadd('Z', 1, 1)
    .xadd('X', '*', 1, 1)
    .exec();
  for (const { name, usage } of redisCommands.allowed.filter(({ name }) => !name.startsWith('CLUSTER'))) {
    for (const key of [keyOf(name), `missing:${name.replace(' ', '')}`]) {
      const args = usage.split('[')[0].replace(/[a-z]+/g, (part) => (part === 'key' ? key : (EXAMPLES[part] ?? 100)));
      expect(await run(`${name} ${args}`), name).not.toMatch(/^[a-z-]+: /);
    }
  }
  expect(await run('HGETALL X')).toContain('WRONGTYPE');
  const { counters, own } = await node.read();
  expect(own.hits).toBeGreaterThan(40);
  expect([counters.hits, counters.misses]).toEqual([own.hits, own.misses]);
});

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
    'SET large x GET': 'takes this as',
    'XRANGE s - +': 'COUNT count',
    'CONFIG GET requirepass': '2) "********"',
  };
  const { totalConnections } = (await node.read()).counters;
  for (const [line, reply] of Object.entries(replies)) expect(await run(line), line).toContain(reply);
  expect(await run('config get *')).not.toContain('hunter2');
  // One connection for each command that was sent, and none to replace the poller's.
  expect((await node.read()).counters.totalConnections - totalConnections).toBe(9);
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

test("by Redis's own flags, no command blocks and only an operator's write", async () => {
  const { redis } = await realRedis();
  for (const { name, needs } of redisCommands.allowed) {
    const [[, , flags]] = await redis.command('INFO', name.replace(' ', '|'));
    expect(flags, name).not.toContain('blocking');
    expect(flags.includes('write'), name).toBe(needs === 'operator');
  }
});
