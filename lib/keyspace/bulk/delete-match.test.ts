import { describe, expect, test } from 'vitest';
import { countsOf } from '@/lib/keyspace/testing/key-work';
import { DeletionRequest } from '@/lib/model/deletion';
import { stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { startRedisCluster } from '@/lib/servers/redis-topologies';
import { bulkWork, memcached, redis } from './testing/bulk-work';

const numbered = (prefix, count) => Array.from({ length: count }, (_, at) => `${prefix}${at}`);

async function holding(engine, names) {
  if (engine === 'redis') {
    const server = await redis();
    await server.client.mset(names.flatMap((name) => [name, 'v']));
    return { work: await bulkWork(engine, [server]), get: (name) => server.client.get(name) };
  }
  const server = await memcached();
  await server.setMany(names.map((name) => [name, 'v']));
  return { work: await bulkWork(engine, [server]), get: server.get };
}

describe.each(['memcached', 'redis'])('%s', (engine) => {
  test('a prefix and a substring are literal, and only a glob is not', async () => {
    const { work, get } = await holding(engine, ['a:[1]', 'a:1', 'b*c', 'bxc']);
    expect((await work.delete({ prefix: 'a:[1]' })).result).toMatchObject({ deleted: 1, sample: ['a:[1]'] });
    expect((await work.delete({ contains: '*' })).result).toMatchObject({ deleted: 1, sample: ['b*c'] });
    expect([await get('a:[1]'), await get('a:1'), await get('bxc')]).toEqual([null, 'v', 'v']);
    expect((await work.delete({ glob: 'a:[1]' })).result).toMatchObject({ deleted: 1, sample: ['a:1'] });
  });

  test('a dry run counts, measures and samples, and deletes nothing', async () => {
    const { work, get } = await holding(engine, [...numbered('u:', 2500), 'other']);
    const { state, result } = await work.delete({ namespace: 'u:' }, { dryRun: true, confirm: undefined });
    expect([state, result.matched, result.deleted, result.sample.length]).toEqual(['done', 2500, 0, 20]);
    expect(result.bytes).toBeGreaterThan(2500 * 30);
    expect(await get('u:7')).toBe('v');
  });

  test('matches beyond the memory budget go in further passes', async () => {
    const { work, get } = await holding(engine, [...numbered('u:', 3000), 'other']);
    const job = await work.delete({ prefix: 'u:' }, {}, 20_000);
    expect(job).toMatchObject({ state: 'done', result: { matched: 3000, deleted: 3000 }, progress: { done: 3000 } });
    expect(await get('other')).toBe('v');
  });
});

test('a match for everything, or one that is not confirmed, is refused', async () => {
  const { work, get } = await holding('memcached', ['a']);
  const globs = ['', '*', '**', '?*', '*?', '[^]*', '[\\x00-\\xff]*'].map((glob) => ({ glob }));
  for (const match of [{ prefix: '' }, { contains: '' }, { namespace: '' }, ...globs]) {
    await expect(work.delete(match), JSON.stringify(match)).rejects.toThrow('To do that, flush');
  }
  await expect(work.delete({ prefix: 'a' }, { confirm: 'yes' })).rejects.toMatchObject({ code: 'not-confirmed' });
  expect(await get('a')).toBe('v');
});

test('a selection cannot pass for a dry run', () => {
  const keys = [{ id: 'YQ' }];
  expect(DeletionRequest.safeParse({ keys }).success).toBe(true);
  for (const request of [{ keys, dryRun: true }, { keys, match: { prefix: 'a' } }, {}]) {
    expect(DeletionRequest.safeParse(request).success).toBe(false);
  }
});

test('a rate limit holds deletion back, and a cancel leaves true counts', async () => {
  const { work } = await holding('memcached', numbered('u:', 5000));
  const { id } = work.startDeletion({ prefix: 'u:' }, { keysPerSec: 20 });
  await expect.poll(() => work.jobs.get(id).view().result.deleted, { timeout: 20_000 }).toBeGreaterThan(4);
  const { state, result, nodes, startedAt, endedAt } = await work.jobs.cancel(id);
  expect([state, nodes[0].count]).toEqual(['cancelled', result.deleted]);
  expect(result.deleted).toBeLessThanOrEqual(4 + (20 * (endedAt - startedAt)) / 1000);
  expect((await work.delete({ prefix: 'u:' })).result.deleted).toBe(5000 - result.deleted);
});

test('a node that cannot be listed fails the job, and the others do their part', async () => {
  const servers = [await memcached(), await memcached(['-X'])];
  for (const server of servers) await server.fill('u:', 10);
  const work = await bulkWork('memcached', servers);
  const job = await work.delete({ prefix: 'u:' });
  expect(job).toMatchObject({ state: 'failed', result: { deleted: 10 } });
  expect(job.nodes.find(({ ok }) => !ok)).toMatchObject({ count: 0, error: { code: 'unsupported' } });
  await expect(work.export()).rejects.toThrow(`Could not list ${servers[1].address}`);
});

test('on a Redis Cluster, each primary reports what it deleted, and an import finds the owners', async () => {
  const { primaries } = await stoppedAfterTest(startRedisCluster());
  const work = await bulkWork('redis', [primaries[0]]);
  const sizes = () => Promise.all(primaries.map((node) => node.call('DBSIZE')));
  const lines = numbered('u:', 100).map((name) => ({ name, text: 'v' }));
  const file = [{ format: 'cachescope-keys', version: 1 }, ...lines, { end: true, keys: 100, complete: true }];
  const imported = await work.import(file.map((line) => JSON.stringify(line)).join('\n'));
  expect(imported).toMatchObject({ state: 'done', result: { written: 100 } });
  const held = await sizes();
  const job = await work.delete({ prefix: 'u:' });
  expect(Object.values(countsOf(job)).sort()).toEqual(held.sort());
  expect([job.state, job.result.deleted, await sizes()]).toEqual(['done', 100, [0, 0, 0]]);
});
