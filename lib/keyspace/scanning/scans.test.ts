import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { realNode } from '@/lib/engines/memcached/testing/servers';
import { Jobs } from '@/lib/jobs/jobs';
import { discovered, stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { startRedis } from '@/lib/servers/local-server';
import { Scans } from './scans';

function scanning(cluster, budget = 2 ** 31) {
  const jobs = new Jobs(() => {});
  const scans = new Scans(jobs, () => budget);
  const start = (request = {}) => scans.start(cluster, { sizes: true, reuse: false, ...request });
  const page = ({ id }, query = {}) => scans.snapshot(id).page({ offset: 0, limit: 100, ...query });
  const names = async (job, query = {}) => (await page(job, { sort: 'name', ...query })).keys.map(({ name }) => name);
  return { cluster, jobs, scans, start, page, names, scan: (request = {}) => jobs.ended(start(request).id) };
}

async function memcached(args = [], budget = undefined) {
  const server = await realNode(args);
  return { ...server, ...scanning(await discovered([server.endpoint], { engine: 'memcached' }), budget) };
}

async function redis(count) {
  const server = await stoppedAfterTest(startRedis());
  const client = new Redis({ host: server.host, port: server.port, protocol: 2, retryStrategy: null });
  client.on('error', () => {});
  onTestFinished(() => client.disconnect());
  await client.mset(Array.from({ length: count }, (_, at) => [`item:${at}`, 'v']).flat());
  const calls = async (command) =>
    Number(new RegExp(`cmdstat_${command}[^:]*:calls=(\\d+)`).exec(await client.info('commandstats'))?.[1] ?? 0);
  const cluster = await discovered([server]);
  // Connecting tries a few commands, to learn what is allowed.
  await cluster.primaries[0].cache.read();
  await client.config('RESETSTAT');
  return { server, client, calls, ...scanning(cluster) };
}

test('lists keys that were just read, each decoded once and whole', async () => {
  const { ask, scan, names } = await memcached();
  const keys = ['a%3Ab', 'a+b', 'a:1', 'a:[1]', 'a:b', 'laravel:a', 'laravel:b', 'r6:v8/LIST:1'];
  await ask(keys.map((key) => `set ${key} 0 0 1\r\nv\r\nget ${key}\r\nget ${key}`).join('\r\n'));
  const job = await scan();
  expect(await names(job)).toEqual(keys);
  expect(await names(job, { contains: 'a:[1]' })).toEqual(['a:[1]']);
  expect(await names(job, { namespace: 'laravel:', contains: ':b' })).toEqual(['laravel:b']);
});

test('fails with the reason where dumps are forbidden', async () => {
  const { fill, scan } = await memcached(['-X']);
  await fill(10, 1);
  expect(await scan()).toMatchObject({ state: 'failed', nodes: [{ ok: false, error: { code: 'unsupported' } }] });
});

test('shares a running scan, and serves different matches in turn', async () => {
  const { fill, start, jobs } = await memcached();
  await fill(20_000, 1);
  const [first, second, narrow] = [start(), start(), start({ match: { prefix: 'item:1999' } })];
  expect(second.id).toBe(first.id);
  expect((await jobs.ended(first.id)).result).toEqual({ keys: 20_000, listed: 20_000 });
  expect((await jobs.ended(narrow.id)).result).toEqual({ keys: 11, listed: 11 });
});

test('keeps counting past the memory budget, and drops old snapshots first', async () => {
  const budget = 2 ** 20;
  const { fill, scan, scans, page } = await memcached([], budget);
  await fill(5000, 1, 'old:');
  const old = await scan();
  await fill(40_000, 1);
  const capped = await scan();
  const { partial, index } = scans.snapshot(capped.id);
  expect(capped).toMatchObject({ state: 'done', result: { keys: 45_000 }, nodes: [{ count: 45_000 }] });
  expect([partial, (await page(capped)).total]).toEqual([true, capped.result.listed]);
  expect(capped.result.listed).toBeGreaterThan(5000);
  expect(index.heldBytes).toBeLessThanOrEqual(budget);
  expect(() => scans.snapshot(old.id)).toThrow('expired');
  expect((await scan({ match: { prefix: 'old:' } })).result).toEqual({ keys: 5000, listed: 5000 });
});

test('shows keys written and deleted here in the scans that cover them', async () => {
  const { fill, scan, scans, cluster, names } = await memcached();
  await fill(2, 1);
  const [all, items] = [await scan(), await scan({ match: { prefix: 'item:' } })];
  const node = cluster.primaries[0].id;
  const facts = { type: 'string', bytes: 900, ttlSec: -1, idleSec: 0, slab: 9, fetched: false };
  scans.noteDeleted(cluster, node, undefined, [Buffer.from('item:0'), Buffer.from('item:1')]);
  for (const name of ['item:1', 'other']) scans.noteWritten(cluster, node, undefined, Buffer.from(name), facts);
  expect(await names(all, { minBytes: 900 })).toEqual(['item:1', 'other']);
  expect(await names(items)).toEqual(['item:1']);
});

test('asks Redis for types and TTLs only where they are wanted, and once', async () => {
  const { client, calls, scan, page, names } = await redis(3000);
  await client.multi().hset('cart', 'a', 1).expire('cart', 5000).exec();
  const job = await scan();
  expect(job.progress).toEqual({ step: 'sizes', done: 3001, total: 3001 });
  expect(await Promise.all(['keys', 'memory', 'type', 'pttl'].map(calls))).toEqual([0, 3001, 0, 0]);

  const [{ keys }] = await Promise.all([page(job, { sort: 'name' }), page(job, { sort: 'name' })]);
  expect(keys[0]).toMatchObject({ type: 'hash', bytes: expect.any(Number), ttlSec: expect.closeTo(5000, -3) });
  expect(keys[1]).toMatchObject({ type: 'string', ttlSec: -1 });
  expect(await calls('type')).toBe(100);

  const { pending } = await page(job, { type: 'hash', wait: 'false' });
  expect(pending).toMatchObject({ facts: ['type'], total: 3001, error: null });
  expect(await names(job, { type: 'hash' })).toEqual(['cart']);
  expect(await Promise.all(['memory', 'type', 'pttl'].map(calls))).toEqual([3001, 3001, 100]);
});

test('asks Redis nothing about keys when names alone are wanted', async () => {
  const { calls, scan, page } = await redis(5);
  expect((await page(await scan({ sizes: false }))).keys[0]).toMatchObject({ type: null, bytes: null });
  expect(await Promise.all(['memory', 'type'].map(calls))).toEqual([0, 0]);
});

test('fills a page again when its keys have gone from Redis', async () => {
  const { client, scan, names } = await redis(5);
  const job = await scan();
  await client.del('item:0');
  expect(await names(job, { limit: 2 })).toEqual(['item:1', 'item:2']);
});

test('keeps its rows when Redis goes down, and says that a filter is incomplete', async () => {
  const { server, scan, page } = await redis(5);
  const job = await scan();
  await server.kill();
  expect((await page(job)).keys.map(({ type }) => type)).toEqual(Array(5).fill(null));
  expect((await page(job, { type: 'string' })).pending).toMatchObject({ done: 0, error: expect.any(String) });
});
