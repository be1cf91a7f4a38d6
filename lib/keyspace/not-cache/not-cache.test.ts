import { expect, test, vi } from 'vitest';
import { flushWarningOf } from '@/lib/model/not-cache';
import { bulkWork, memcached, redis } from '../bulk/testing/bulk-work';
import { replay, writtenTo } from '../frameworks/testing/applications';
import { surveyNotCache } from './survey';

const countsOf = (holdings = []) => Object.fromEntries(holdings.map(({ kind, count }) => [kind, count]));
const keysOf = (engine, ...applications) => writtenTo(engine).filter((key) => applications.includes(key.application));

/** What the scripts in scripts/applications queue, log in and lock. */
function expectedOf({ framework, engine }) {
  const onRedis = engine === 'redis';
  return {
    django: { logins: 2, ...(onRedis && { locks: 1 }) },
    laravel: { logins: 1, locks: 1, ...(onRedis && { jobs: 4, 'queue-keys': 1 }) },
    sidekiq: { jobs: 5 },
    celery: { jobs: 4, 'queue-keys': 3 },
    rq: { jobs: 4, 'queue-keys': 5 },
    bullmq: { jobs: 5, 'queue-keys': 10 },
    'express-session': { logins: 3 },
  }[framework];
}

test.each([
  ['redis', redis],
  ['memcached', memcached],
])("a flush and a deletion count each real application's jobs, logins and locks on %s", async (engine, start) => {
  const server = await start();
  const work = await bulkWork(engine, [server]);
  const [node] = work.cluster.nodes;
  for (const application of new Set(writtenTo(engine).map((key) => key.application))) {
    const keys = keysOf(engine, application);
    await replay(server, keys);
    node.shared.forget();
    const [survey] = (await surveyNotCache(work.cluster)).nodes;
    expect.soft(survey, application).toMatchObject({ sampled: false, problem: null });
    expect.soft(countsOf(survey.holdings), application).toEqual(expectedOf(keys[0]) ?? {});
    const { result } = await work.delete({ glob: '[^~]*' }, { dryRun: true });
    expect.soft(result.notCache ?? [], application).toEqual(survey.holdings);
    await node.cache.deleteKeys(
      keys.map(({ key }) => Buffer.from(key)),
      {},
    );
  }
});

test('a preview counts only the matches, and a name alone makes no queue', async () => {
  const server = await redis();
  await replay(server, keysOf('redis', 'sidekiq', 'express-session'));
  await server.client.set('queue:length', '7');
  await server.client
    .multi()
    .rpush('images', 'a', 'b')
    .sadd('_kombu.binding.images', 'x')
    .rpush('imported', 'a')
    .exec();
  const work = await bulkWork('redis', [server]);
  const among = async (prefix) => countsOf((await work.delete({ prefix }, { dryRun: true })).result.notCache);
  expect([await among('queue:'), await among('im'), await among('queue:l')]).toEqual([{ jobs: 4 }, { jobs: 2 }, {}]);
  await server.client.acl('SETUSER', 'default', '-llen');
  expect(await among('queue:')).toEqual({ queues: 2 });
});

test('a large cache is sampled, and the queues that the sample misses are still counted', async () => {
  const server = await redis();
  await replay(server, keysOf('redis', 'sidekiq', 'rq'));
  const fill = "for n = 1, ARGV[2] do redis.call('SET', string.format(ARGV[1], n), 1) end";
  await server.client.eval(fill, 0, 'sess:%032d', 8000);
  await server.client.eval(fill, 0, 'bull:mail:%d', 1000);
  await server.client.rpush('bull:mail:wait', ...Array(1000).keys());
  await server.client.rpush('shop_database_queues:default', ...Array(195).keys());
  await server.client.select(1);
  await server.client.eval(fill, 0, 'shop_database_page:%d', 60_000);
  const { cluster } = await bulkWork('redis', [server]);
  const { nodes } = await surveyNotCache(cluster);
  expect(flushWarningOf(nodes).headline).toMatch(
    /^This also holds at least 1,204 queued jobs, about [6-9],\d00 logins/,
  );
  expect(flushWarningOf((await surveyNotCache(cluster, 1)).nodes)).toEqual({
    headline: null,
    details: [expect.stringContaining('can miss')],
  });

  cluster.nodes[0].shared.forget();
  vi.spyOn(cluster.nodes[0].cache, 'sliceRefusal').mockReturnValue('SCAN is billed.');
  expect(flushWarningOf((await surveyNotCache(cluster)).nodes)).toMatchObject({
    headline: 'This also holds at least 9 queued jobs.',
    details: [expect.anything(), 'Queues, logins and locks could not be counted. SCAN is billed.'],
  });
}, 20_000);

test('a node that does not answer is not taken to hold nothing', async () => {
  const servers = [await memcached(), await memcached()];
  await servers[0].setMany([
    ['memc.sess.key.8f1c0a', 'user|i:7;', 0],
    ['memc.sess.key.lock.8f1c0a', '1', 0],
  ]);
  const { cluster } = await bulkWork('memcached', servers);
  await servers[1].stop();
  const { headline, details } = flushWarningOf((await surveyNotCache(cluster)).nodes);
  expect(headline).toBe('This also holds at least 1 login and at least 1 lock.');
  expect(details.at(-1)).toContain('could not be counted on 1 of 2 nodes');
});
