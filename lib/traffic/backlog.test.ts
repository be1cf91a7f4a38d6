import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { Jobs } from '@/lib/jobs/jobs';
import { stoppedAfterTest, watch } from '@/lib/monitor/testing/watch';
import { startRedis } from '@/lib/servers/local-server';
import { slowLink } from '@/lib/servers/testing/slow-link';
import { captureRisksOf } from './capture-risks';
import { Captures } from './captures';

const VALUE = randomBytes(100_000);

/** A server with `freeBytes` left once Cachescope is connected, by way of a link of `bytesPerSec` if given. */
async function nearlyFull({ freeBytes, policy = 'allkeys-lru', bytesPerSec = 0, args = [] }) {
  const server = await stoppedAfterTest(startRedis(['--maxmemory-policy', policy, ...args]));
  const redis = new Redis({ host: server.host, port: server.port });
  onTestFinished(() => redis.disconnect());
  const figure = async (name) => Number(new RegExp(`^${name}:(\\d+)`, 'm').exec(await redis.info())[1]);
  await redis.eval("for i = 1, 5000 do redis.call('set', 'page:' .. i, string.rep('x', 2000)) end", 0);
  await redis.set('blob', VALUE);
  const link = bytesPerSec ? await stoppedAfterTest(slowLink(server, bytesPerSec)) : null;
  const cluster = watch([link?.endpoint ?? server]);
  await cluster.nodes[0].poll();
  await redis.config('SET', 'maxmemory', (await figure('used_memory')) + freeBytes);
  return { redis, cluster, figure };
}

/**
 * Overwrites one key with 100 kB, 30 times a second, until the capture ends or `writes` are done. A small write is seen
 * first, since a capture may rightly stop before the first large one has arrived whole.
 */
async function captureWrites({ redis, cluster }, writes) {
  const jobs = new Jobs(() => {});
  onTestFinished(() => jobs.close());
  const { id } = await new Captures(jobs).startListening(cluster, 600);
  await redis.set('blob', 'small');
  await expect.poll(() => jobs.get(id).view().result.events).toBe(1);
  for (let done = 0; done < writes && jobs.get(id).state === 'running'; done++) {
    await Promise.all([redis.set('blob', VALUE), sleep(33)]);
  }
  return jobs.cancel(id);
}

test.each([
  [6_000_000, 'allkeys-lru', 'evict keys'],
  [500_000, 'allkeys-lru', 'evict keys'],
  [6_000_000, 'noeviction', 'refuse writes'],
])('with %i bytes free under %s, a capture over a slow link stops before the harm', async (freeBytes, policy, harm) => {
  const cache = await nearlyFull({ freeBytes, policy, bytesPerSec: 1_250_000 });
  const job = await captureWrites(cache, 150);
  expect(job).toMatchObject({ state: 'failed', nodes: [{ error: { code: 'busy' } }] });
  expect(job.nodes[0].error.message).toContain(`Going on would have made it ${harm}.`);
  expect(job.result.hotKeys).toMatchObject([{ name: 'blob' }]);
  await expect.poll(() => cache.redis.client('LIST')).not.toContain('flags=O');
  expect(await cache.figure('evicted_keys')).toBe(0);
});

test('over a link that keeps up, the same writes are all captured', async () => {
  const cache = await nearlyFull({ freeBytes: 6_000_000 });
  expect((await captureWrites(cache, 10)).result).toMatchObject({ events: 1 + 10, dropped: 0 });
});

test.each([
  ['its own buffer', []],
  [
    'all buffers, where clients cannot be listed',
    ['--user', 'default', 'on', 'nopass', '~*', '&*', '+@all', '-client'],
  ],
])('the watch on evictions stops by the size of %s', async (_, args) => {
  const { redis, cluster, figure } = await nearlyFull({
    freeBytes: 20_000_000,
    bytesPerSec: 1_000_000,
    args: ['--notify-keyspace-events', 'Ee', ...args],
  });
  const flood = "for i = 1, 12000 do redis.call('publish', '__keyevent@0__:evicted', string.rep('k', 1000)) end";
  const listener = { opened: () => void redis.eval(flood, 0), wants: () => false, victim() {} };
  await expect(cluster.nodes[0].cache.watchEvictions(listener, new AbortController().signal)).rejects.toThrow(
    /^The watch on evictions stopped about .* behind/,
  );
  expect(await figure('evicted_keys')).toBe(0);
});

test('the risk is told of a server with little headroom, and of no other', async () => {
  const { redis, cluster } = await nearlyFull({ freeBytes: 500_000, policy: 'noeviction' });
  expect(captureRisksOf(cluster)).toEqual([]);
  await cluster.nodes[0].poll();
  expect(captureRisksOf(cluster)).toMatchObject([
    { node: cluster.nodes[0].id, message: expect.stringMatching(/has only .* free.*may refuse some writes/) },
  ]);
  await redis.config('SET', 'maxmemory', '1gb');
  await cluster.nodes[0].poll();
  expect(captureRisksOf(cluster)).toEqual([]);
});
