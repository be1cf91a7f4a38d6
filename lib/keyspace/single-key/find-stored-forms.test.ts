import { expect, test } from 'vitest';
import { bulkWork, memcached, redis } from '../bulk/testing/bulk-work';
import { replay, writtenTo } from '../frameworks/testing/applications';
import { drupalKey } from '../frameworks/testing/drupal-data';
import { deleteKey } from '../removal/delete-keys';
import { findStoredForms } from './find-stored-forms';

async function holding(engine, start) {
  const server = await start();
  await replay(server, writtenTo(engine));
  const work = await bulkWork(engine, [server]);
  const find = async (name) => (await findStoredForms(work.cluster, { name })).found.map((key) => key.name);
  return { server, find, ...work };
}

test.each([
  ['redis', redis, 'store:search/café au lait'],
  ['memcached', memcached, 'store:search/caf%C3%A9%20au%20lait'],
])('the names that applications use are found on %s, and never deleted by', async (engine, start, rails) => {
  const { find, cluster, scans } = await holding(engine, start);
  const users = writtenTo(engine).filter(({ key }) => key.endsWith('user:1'));
  expect(users.length).toBeGreaterThan(5);
  await deleteKey(cluster, scans, { name: 'user:1' }).catch(() => null);
  expect((await find('user:1')).sort()).toEqual(users.map(({ key }) => key).sort());
  expect(await find('search/café au lait')).toEqual([rails]);
  expect(await find('options:alloptions')).toContainEqual(expect.stringMatching(/blog7_?:options:alloptions$/));
  expect(await find('never written')).toEqual([]);
});

test("Drupal's items are found with or without their site and bin, also when hashed", async () => {
  const { server, find } = await holding('memcached', memcached);
  const cids = ['system.site', `route:${'é/'.repeat(60)}`];
  await server.setMany(cids.map((cid) => [drupalKey('site', 'config', cid), 'x', 0]));
  for (const cid of cids) {
    for (const start of ['site:config:-', 'config:-', '']) {
      expect(await find(start + cid), start + cid).toEqual([drupalKey('site', 'config', cid)]);
    }
  }
});
