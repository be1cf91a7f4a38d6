import { randomBytes } from 'node:crypto';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

test('keys with names of 100 kB are listed briefly, and can be opened, downloaded, edited and deleted', async ({
  page,
  startRedis,
  startProduct,
}) => {
  const cache = await startRedis();
  const nameOf = (number) => `long:${'k'.repeat(100_000)}:${number}`;
  await cache.client.mset(Array.from({ length: 20 }, (_, at) => [nameOf(10 + at), 'before']).flat());
  const product = await startProduct({ args: [`${cache.url}#jobs`] });
  const api = apiOf(product);
  const scan = await api.job('/clusters/jobs/scans');
  const [first] = (await api.get(`/scans/${scan.id}/keys?sort=name&limit=1`)).keys;
  expect(first.id).toBe(Buffer.from(nameOf(10)).toString('base64url'));
  expect(first.name).toMatch(/^long:k{115}…\(100,008 bytes in all\)…k{37}:10$/);
  for (const part of ['keys', 'insights', 'namespaces']) {
    const reply = await apiOf(product, { prefer: 'short-ids' }).get(`/scans/${scan.id}/${part}`);
    expect(JSON.stringify(reply).length, part).toBeLessThan(15_000);
  }

  await page.goto(`${product.url}/clusters/jobs/keys?sort=name`);
  await page.getByRole('button', { name: /^long:.*:10$/ }).click();
  const panel = page.getByRole('dialog');
  const rawUrl = await panel.locator('a[href*="/key/raw"]').getAttribute('href');
  expect(await (await fetch(product.url + rawUrl)).text()).toBe('before');
  await panel.getByRole('button', { name: 'Edit value' }).click();
  await panel.getByLabel('New value').fill('after');
  await panel.getByRole('button', { name: 'Save' }).click();
  await expect.poll(() => cache.client.get(nameOf(10))).toBe('after');
  await panel.getByRole('button', { name: 'Delete…' }).click();
  await panel.getByRole('button', { name: 'Delete key' }).click();
  await expect.poll(() => cache.client.exists(nameOf(10))).toBe(0);

  // The rows move up once the list has caught up.
  await expect(page.getByLabel(/^Select long:.*:10$/)).toHaveCount(0);
  await page.getByRole('checkbox', { name: /^Select long:.*:11$/ }).click();
  await page.getByRole('button', { name: 'Delete selected…' }).click();
  await page.getByRole('button', { name: 'Delete 1 key' }).click();
  await expect.poll(() => cache.client.exists(nameOf(11))).toBe(0);
  expect(await cache.client.dbsize()).toBe(18);
  expect(JSON.stringify(await api.get('/audit'))).toMatch(/bytes in all\)…k+:10, node/);
});

test('a download is read from Redis only as it is taken, and counts as an export', async ({
  startRedis,
  startProduct,
}) => {
  const cache = await startRedis();
  const small = randomBytes(1_000_000);
  await cache.client.set('small', small);
  await cache.client.setrange('large', 100_000_000, 'x');
  const product = await startProduct({ args: [`${cache.url}#jobs`] });
  const download = (name) => fetch(`${product.url}/api/v1/clusters/jobs/key/raw?name=${name}`);
  expect(small.equals(Buffer.from(await (await download('small')).arrayBuffer()))).toBe(true);

  const unread = await Promise.all([1, 2, 3, 4].map(() => download('large')));
  expect(unread.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
  expect((await download('small')).status).toBe(429);
  expect(Number(/total_net_output_bytes:(\d+)/.exec(await cache.client.info())[1])).toBeLessThan(100_000_000);

  await cache.client.del('large');
  await expect(unread[0].arrayBuffer()).rejects.toThrow();
  await Promise.all(unread.slice(1).map(({ body }) => body.cancel()));
  await expect.poll(async () => (await download('small')).status).toBe(200);
});

test('the Traffic page and the API warn of a Redis with no headroom before a capture', async ({
  page,
  startRedis,
  startProduct,
}) => {
  const cache = await startRedis(['--maxmemory', '2mb', '--maxmemory-policy', 'allkeys-lru']);
  const product = await startProduct({ args: [`${cache.url}#jobs`] });
  const api = apiOf(product);
  await api.polled('jobs');
  await page.goto(`${product.url}/clusters/jobs/traffic`);
  await expect(page.getByText('may evict some keys')).toBeVisible();
  const risks = [{ message: expect.stringContaining('may evict some keys') }];
  expect(await api.get('/clusters/jobs/captures/risks')).toMatchObject({ risks });
  expect(await api.job('/clusters/jobs/captures', { seconds: 0.1 })).toMatchObject({
    state: 'done',
    result: { risks },
  });
});
