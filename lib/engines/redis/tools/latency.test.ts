import { expect, test } from 'vitest';
import { parseInfo } from '../info';
import { aclUser, LOGIN, redisForTest, renamed } from '../testing/redis-subject';
import { commandStatsOf } from './latency';

test('percentiles and stalls are read, and each says when it is off', async () => {
  const { node, redis } = await redisForTest(['--enable-debug-command', 'yes']);
  const { latencyEvents, commandStats } = await node.tools();
  expect(await latencyEvents()).toEqual({ events: [], thresholdMs: 0 });
  await redis.config('SET', 'latency-monitor-threshold', 20);
  await redis.debug('SLEEP', 0.03);
  const { events, thresholdMs } = await latencyEvents();
  expect(thresholdMs).toBe(20);
  expect(events.find(({ name }) => name === 'command').worstMs).toBeGreaterThanOrEqual(30);
  const { commands, percentiles } = await commandStats();
  const { p50Ms, p99Ms, p999Ms, meanMs } = commands.find(({ name }) => name === 'DEBUG');
  expect(percentiles).toBe('kept');
  for (const ms of [p50Ms, p99Ms, p999Ms]) expect(ms / meanMs).toBeCloseTo(1, 1);
  await redis.config('SET', 'latency-tracking', 'no');
  expect((await commandStats()).percentiles).toBe('off');
});

test('a server from before Redis 7 has no percentiles', () => {
  const info = parseInfo('# Commandstats\r\ncmdstat_get:calls=2,usec=8,usec_per_call=4.00\r\n');
  expect(commandStatsOf(info)).toMatchObject({
    percentiles: 'unsupported',
    commands: [{ meanMs: 0.004, p99Ms: null }],
  });
});

test.each([
  [aclUser('~*', '+@all', '-latency'), LOGIN, 'denied', 'Grant +latency|latest'],
  [renamed('LATENCY'), {}, 'unsupported', 'no LATENCY LATEST command'],
])('a withheld monitor says why: %j', async (args, access, code, words) => {
  const { node } = await redisForTest(args, access);
  await expect((await node.tools()).latencyEvents()).rejects.toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});
