import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { bulkWork, memcached, redis } from '../bulk/testing/bulk-work';
import { Summaries } from '../scanning/summaries';
import { clearGroup } from './cake-groups';
import { drupalKey } from './testing/drupal-data';

async function holding(engine, entries) {
  const server = await (engine === 'redis' ? redis() : memcached());
  await (server.client ? server.client.mset(entries.flat()) : server.setMany(entries));
  const get = (name) => (server.client ?? server).get(name);
  return { work: await bulkWork(engine, [server]), get };
}

describe.each(['memcached', 'redis'])('%s', (engine) => {
  test('clearing a site spares sites and bins that start alike', async () => {
    const spared = [drupalKey('ab', 'data', 'x'), drupalKey('a:b', 'data', 'x'), drupalKey('', 'a', 'x'), 'a%3Aother'];
    const cleared = [drupalKey('a', 'data', 'x'), drupalKey('a', 'menu', 'y:'.repeat(200))];
    const { work, get } = await holding(
      engine,
      [...spared, ...cleared].map((key) => [key, 'v']),
    );
    expect((await work.delete({ drupalSite: 'a' })).result).toMatchObject({ deleted: 2, sample: cleared });
    expect(await Promise.all(spared.map(get))).toEqual(['v', 'v', 'v', 'v']);
    expect((await work.delete({ drupalSite: '' })).result).toMatchObject({ deleted: 1, sample: ['a%3A-x'] });
  });

  test("a preview finds the counter behind an application's own prefix", async () => {
    const entries = [
      ['blog_post', '1'],
      [`blog_${'a'.repeat(32)}latest`, 'v'],
      ['blog_page', 'v'.repeat(500)],
    ];
    const { work } = await holding(engine, entries);
    const { result } = await work.delete({ prefix: 'blog_' }, { dryRun: true });
    expect(result.markers).toMatchObject({ count: 1, sample: [{ name: 'blog_post' }] });
  });

  test('a group is cleared only when confirmed, and only through a counter', async () => {
    const { work, get } = await holding(engine, [
      ['cake_post', '1'],
      ['cake_title', 'text'],
    ]);
    const clear = (group, confirm = work.cluster.id) =>
      clearGroup(work.cluster, work.scans, { prefix: 'cake_', group, confirm });
    await expect(clear('post', 'no')).rejects.toMatchObject({ code: 'not-confirmed' });
    await expect(clear('title')).rejects.toMatchObject({ code: 'conflict' });
    await expect(clear('none')).rejects.toMatchObject({ code: 'not-found' });
    await clear('post');
    expect(await Promise.all(['cake_post', 'cake_title', 'cake_none'].map(get))).toEqual(['2', 'text', null]);
  });
});

test('a counter that two nodes hold goes up on both', async () => {
  const servers = [await memcached(), await memcached()];
  await Promise.all(servers.map((server, at) => server.set('cake_post', String(at + 4))));
  const { cluster, scans } = await bulkWork('memcached', servers);
  await clearGroup(cluster, scans, { prefix: 'cake_', group: 'post', confirm: cluster.id });
  expect(await Promise.all(servers.map((server) => server.get('cake_post')))).toEqual(['5', '6']);
});

test('viewers share a reading of the counters, and a clear shows at once', async () => {
  const { work } = await holding('memcached', [
    ['cake_post', '1'],
    [`cake_${createHash('md5').update('post1').digest('hex')}latest`, 'v'],
  ]);
  const { cluster, jobs, scans } = work;
  const scan = await jobs.ended(scans.start(cluster, { sizes: true, reuse: false }).id);
  const snapshot = scans.snapshot(scan.id);
  snapshot.index.tick = () => 0;
  const summaries = new Summaries();
  const counters = async () => (await summaries.frameworks(snapshot, scan, cluster)).applications[0].counters;
  expect(await counters()).toBe(await counters());
  await clearGroup(cluster, scans, { prefix: 'cake_', group: 'post', confirm: cluster.id });
  expect(await counters()).toEqual([{ group: 'post', value: '2' }]);
});
