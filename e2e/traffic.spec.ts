import { apiOf } from './support/api';
import { expect, test } from './support/test';

test("a capture shows a page's cache operations as they happen, and leads to the keys", async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const cache = await startMemcached();
  const product = await startProduct({ args: [`${cache.url}#web`, '--read-only'] });
  await page.goto(`${product.url}/clusters/web/traffic?seconds=300`);
  await expect(page.getByText('No capture yet')).toBeVisible();
  await page.getByRole('button', { name: 'Start capture' }).click();
  await expect(page.getByText('Use your application now')).toBeVisible();

  await cache.read('user:1', 1);
  await cache.set('user:1', 'Ada Lovelace');
  await cache.read('user:1', 3);
  await cache.read('gone:1', 2);
  await expect(page.getByRole('region', { name: 'By namespace' })).toContainText('75');
  await expect(page.getByRole('region', { name: 'Always missing' })).toContainText('gone:1');

  await page.getByRole('tab', { name: 'Log' }).click();
  const log = page.getByRole('region', { name: 'Log', exact: true });
  await expect(log.getByRole('link', { name: 'user:1' })).toHaveCount(5);
  await log.getByLabel('Result').selectOption('Miss');
  await expect(log.getByRole('link', { name: 'user:1' })).toHaveCount(1);

  await page.getByRole('button', { name: 'Stop capture' }).click();
  await expect(page.getByText('Stopped after')).toBeVisible();
  await page.reload();
  await log.getByRole('link', { name: 'user:1' }).click();
  await expect(page.getByText('Ada Lovelace').first()).toBeVisible();
  expect((await apiOf(product).get('/audit?action=capture')).entries).toMatchObject([
    { action: 'capture', cluster: 'web' },
  ]);
});

test('a Redis capture is warned of, ends by itself, and has a longest time', async ({
  page,
  startRedis,
  startProduct,
}) => {
  const cache = await startRedis();
  const product = await startProduct({ args: [`${cache.url}#jobs`] });
  const api = apiOf(product);
  await page.goto(`${product.url}/clusters/jobs/traffic`);
  await expect(page.getByText('A capture uses MONITOR')).toBeVisible();

  expect((await api.send('POST', '/clusters/jobs/captures', { seconds: 3601 })).status).toBe(400);
  expect(await api.job('/clusters/jobs/captures', { seconds: 1 })).toMatchObject({
    state: 'done',
    result: { events: 0, dropped: 0, hotKeys: [], namespaces: [], curve: null },
  });
  await expect(page.getByRole('region', { name: 'Stampedes' })).toContainText('Redis does not report misses');
});
