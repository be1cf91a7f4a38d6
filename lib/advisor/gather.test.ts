import { expect, test } from 'vitest';
import { withMemcachedClient, withRedisClient } from '@/e2e/support/caches';
import { sizeCache } from '@/lib/model/sizing';
import { stoppedAfterTest, watch } from '@/lib/monitor/testing/watch';
import { startMemcached, startRedis } from '@/lib/servers/local-server';
import { adviceFor } from './gather';
import { MB } from './testing/facts';

const sources = { history: { read: async () => ({ points: [], stepMs: 1 }) }, diagnoses: { explain: () => null } };
const memcached = async (args) => withMemcachedClient(await stoppedAfterTest(startMemcached(args)));
const pagesOf = async (cache) => Number(/total_malloced (\d+)/.exec(await cache.command('stats slabs'))[1]) / MB;

async function polled(server, engine) {
  const cluster = watch([server], { engine });
  await cluster.poll();
  return cluster;
}
const adviceOn = async (server, engine) => adviceFor(await polled(server, engine), sources);

test.each([
  ['tracked sizes', ['-f', '2', '-o', 'track_sizes'], (at) => 700 + ((at * 7919) % 1500), 'stats sizes'],
  ['class means', ['-f', '2'], (at) => 700 + ((at * 7919) % 1500), 'mean size'],
  ['one size under the default factor', ['-o', 'track_sizes'], () => 1130, 'stats sizes'],
])('the flags advised from %s save what they promise', async (_, args, sizeOf, source) => {
  const items = Array.from({ length: 25_000 }, (_, at) => [`k:${at}`, Buffer.alloc(sizeOf(at))]);
  const before = await memcached(['-m', '128', ...args]);
  await before.setMany(items);
  const { evidence, fixes } = (await adviceOn(before, 'memcached')).findings.find(({ id }) => id === 'chunk-rounding');
  expect(evidence[0].text).toContain(source);
  const promised = Number(/save about (\d+) MB/.exec(evidence[0].text)[1]);

  const after = await memcached(['-m', '128', ...fixes[0].text.split(' ')]);
  await after.setMany(items);
  const [pagesBefore, pagesAfter] = [await pagesOf(before), await pagesOf(after)];
  expect(Math.abs(pagesBefore - pagesAfter - promised)).toBeLessThanOrEqual(0.05 * pagesBefore);
});

test.each([
  [60_000, 100, []],
  [5000, 3000, ['-f', '1.1', '-n', '100']],
  [200, 70_000, []],
])('the calculator gives the pages of %i memcached items of %i bytes', async (items, valueBytes, args) => {
  const cache = await memcached(args);
  await cache.setMany(Array.from({ length: items }, (_, at) => [`${at}`.padStart(20, 'k'), Buffer.alloc(valueBytes)]));
  const { sizing } = await adviceOn(cache, 'memcached');
  expect(sizing).toMatchObject({ items, itemBytes: 20 + valueBytes, nodes: 1 });
  const demand = { items, keyBytes: 20, valueBytes, headroom: 0, nodes: 1 };
  expect(sizeCache(demand, sizing).nodeMb).toBe(await pagesOf(cache));
  expect(sizeCache({ ...demand, measuredBytes: sizing.storedBytes }, sizing).nodeMb).toBe(await pagesOf(cache));
});

test.each([
  [100, []],
  [1100, ['EX', 900]],
])('the calculator is within a tenth for Redis strings of %i bytes', async (valueBytes, expiry) => {
  const redis = withRedisClient(await stoppedAfterTest(startRedis()));
  const used = async () => Number(/used_memory:(\d+)/.exec(await redis.client.info('memory'))[1]);
  const [empty, items] = [await used(), 50_000];
  const sets = Array.from({ length: items }, (_, at) => [
    'set',
    `${at}`.padStart(20, 'k'),
    'x'.repeat(valueBytes),
    ...expiry,
  ]);
  // The client slows down badly on one long pipeline.
  for (let at = 0; at < items; at += 500) await redis.client.pipeline(sets.slice(at, at + 500)).exec();
  const real = (await used()) - empty;
  redis.client.disconnect();
  const { sizing } = await adviceOn(redis, 'redis');
  const { dataBytes } = sizeCache({ items, keyBytes: 20, valueBytes, headroom: 0, nodes: 1 }, sizing);
  expect(Math.abs(dataBytes / real - 1)).toBeLessThan(0.1);
  expect(Math.abs((sizing.storedBytes * items) / real - 1)).toBeLessThan(0.1);
});

test('a hundred viewers cost a server one read of its settings', async () => {
  const redis = withRedisClient(await stoppedAfterTest(startRedis()));
  const cluster = await polled(redis, 'redis');
  const calls = async () => Number(/config\|get:calls=(\d+)/.exec(await redis.client.info('commandstats'))?.[1] ?? 0);
  const before = await calls();
  await Promise.all(Array.from({ length: 100 }, () => adviceFor(cluster, sources)));
  expect((await calls()) - before).toBe(1);
  redis.client.disconnect();
});

test('a node that is down passes no check', async () => {
  const cache = await memcached([]);
  await cache.kill();
  const { memory, passed, findings, skipped, sizing } = await adviceOn(cache, 'memcached');
  expect([memory.answer, passed, findings, sizing.items]).toEqual(['unknown', [], [], null]);
  expect(skipped[0].reason).toMatch(/refused/i);
});
