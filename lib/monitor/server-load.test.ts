import { expect, test } from 'vitest';
import { withMemcachedClient } from '@/e2e/support/caches';
import { redisForTest } from '@/lib/engines/redis/testing/redis-subject';
import { startMemcached } from '@/lib/servers/local-server';
import { stoppedAfterTest, watch } from './testing/watch';

/** The totals over `work`, and how long that interval was. */
async function during(server, engine, work) {
  const cluster = watch([server], { engine });
  await cluster.rediscover();
  const [node] = cluster.nodes;
  await node.poll();
  const before = node.current.reading;
  await work();
  await node.poll();
  const after = node.current.reading;
  const rise = (...names) => names.reduce((sum, name) => sum + (after.stats[name] - before.stats[name]), 0);
  return { ...cluster.view([]).totals, seconds: (after.at - before.at) / 1000, rise };
}

test('Redis gives the CPU and the time that a slow script took, and counts expirations', async () => {
  const { server, redis } = await redisForTest();
  const slow = await during(server, 'redis', async () => {
    await redis.ping();
    await redis.eval('for at = 1, 1e7 do end', 0);
  });
  const micros = Number(/cmdstat_eval:calls=1,usec=(\d+)/.exec(await redis.info('commandstats'))[1]);
  expect(slow.commandMs).toBeCloseTo(micros / 1000, 3);
  const cpuSec = slow.rise('used_cpu_user_main_thread', 'used_cpu_sys_main_thread');
  expect(cpuSec).toBeGreaterThan(0);
  expect(slow.cpuRatio).toBeCloseTo(Math.min(1, cpuSec / slow.seconds), 4);

  const expiring = await during(server, 'redis', async () => {
    await Promise.all(['a', 'b', 'c'].map((key) => redis.set(key, 1, 'PX', 1)));
    await expect.poll(() => redis.exists('a', 'b', 'c')).toBe(0);
  });
  expect(expiring.expirationsPerSec * expiring.seconds).toBeCloseTo(3);
  expect((await during(server, 'redis', () => {})).commandMs).toBeNull();
});

test('memcached gives its CPU for each worker thread, and counts each expired item once', async () => {
  const cache = withMemcachedClient(await stoppedAfterTest(startMemcached(['-t', '2'])));
  const { cpuRatio, expirationsPerSec, commandMs, seconds, rise } = await during(cache, 'memcached', async () => {
    await cache.setMany(Array.from({ length: 5000 }, (_, at) => [`k${at}`, Buffer.alloc(10)]));
    for (let at = 0; at < 20; at++) await cache.command(`touch k${at} -1`);
    for (let at = 0; at < 20; at++) await cache.command(`get k${at}`);
  });
  expect(cpuRatio).toBeGreaterThan(0);
  expect(cpuRatio).toBeCloseTo(rise('rusage_user', 'rusage_system') / 2 / seconds, 4);
  expect(expirationsPerSec * seconds).toBeCloseTo(20);
  expect(commandMs).toBeNull();
});
