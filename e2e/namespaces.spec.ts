import { apiOf } from './support/api';
import { expect, test } from './support/test';

test('walk the tree by keyboard, then list and delete a folded namespace', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const cache = await startMemcached();
  await cache.setMany(Array.from({ length: 30 }, (_, id) => [`user:${id}:cart`, 'x']));
  await cache.set('user:settings:theme', 'dark');
  await cache.set('user:count', '30');
  await cache.fill(':1:page', 5);
  const product = await startProduct({
    settings: { clusters: [{ id: 'web', engine: 'memcached', servers: [cache.address] }] },
  });
  await page.goto(`${product.url}/clusters/web/keys?view=namespaces`);
  const table = page.getByRole('table', { name: 'Namespaces' });
  const keysOf = (label: string) => table.getByRole('row').filter({ hasText: label }).getByRole('cell').nth(1);

  await expect(keysOf('user:')).toHaveText('32');
  await expect(keysOf(':1:')).toHaveText('5');
  await table.getByRole('button', { name: 'user:', exact: true }).press('Enter');
  await expect(page).toHaveURL(/ns=user%3A/);
  await expect(page.getByRole('navigation', { name: 'Namespace path' })).toBeFocused();
  await expect(keysOf('<id>:')).toHaveText('30');
  await expect(keysOf('Keys at this level')).toHaveText('1');

  await page.getByRole('link', { name: 'List keys of user:<id>:' }).click();
  const keys = page.getByRole('table', { name: 'Keys' });
  await expect(keys.getByText(/^user:\d+:cart$/).first()).toBeVisible();
  await expect(keys).toHaveAttribute('aria-rowcount', '31');
  await page.goBack();

  await page.getByRole('button', { name: 'Delete user:<id>:' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('textbox', { name: /confirm/i }).fill('web');
  await dialog.getByRole('button', { name: /^Delete/ }).click();
  await expect(dialog).toContainText('Deleted 30 of 30 keys.');
  await page.keyboard.press('Escape');
  await expect(keysOf('<id>:')).toHaveCount(0);
  await expect(keysOf('settings:')).toHaveText('1');
  expect(await cache.get('user:7:cart')).toBeNull();
  expect(await cache.get('user:settings:theme')).toBe('dark');

  await page.goto(`${product.url}/clusters/web/keys?view=namespaces&only=user:settings:`);
  await expect(keysOf('user:')).toHaveText('1');
  await page.getByRole('button', { name: 'Delete user:', exact: true }).click();
  await expect(dialog).toContainText('This reaches beyond the scan.');
  await expect(dialog.getByRole('button', { name: 'Delete 2 keys' })).toBeVisible();
});

test('insights lead to their keys, and ask Redis for its TTLs', async ({
  page,
  startMemcached,
  startRedis,
  startProduct,
}) => {
  const [first, second, redis] = [await startMemcached(), await startMemcached(), await startRedis()];
  await first.fill('page:', 8);
  await first.set('report', 'x'.repeat(100_000), 7200);
  await second.set('page:0', 'stale');
  await redis.client.set('lock', '1', 'EX', 7200);
  await redis.client.set('config', '1');
  const clusters = [
    { id: 'web', engine: 'memcached', servers: [first.address, second.address] },
    { id: 'jobs', engine: 'redis', servers: [redis.address] },
  ];
  const product = await startProduct({ settings: { clusters } });

  await page.goto(`${product.url}/clusters/web/keys?view=insights`);
  await expect(page.getByRole('region', { name: 'Keys on several nodes' })).toContainText('page:0');
  await expect(page.getByRole('region', { name: 'Largest keys' }).getByRole('link').first()).toHaveText('report');
  await page.getByRole('region', { name: 'TTL' }).getByRole('link').first().click();
  const keys = page.getByRole('table', { name: 'Keys' });
  await expect(keys).toContainText('report');
  await expect(keys).not.toContainText('page:');

  const api = apiOf(product);
  await api.polled('jobs');
  const scan = await api.job('/clusters/jobs/scans');
  expect(await api.get(`/scans/${scan.id}/insights`)).toMatchObject({
    pending: null,
    neverExpiring: { keys: 1, known: 2, ratio: 0.5 },
    neverRead: { known: 0, ratio: null },
  });
});
