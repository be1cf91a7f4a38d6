import { expect, test } from './support/test';

test('a flush needs the id typed, and reports each node', async ({ page, startMemcached, startProduct }) => {
  const caches = [await startMemcached(), await startMemcached()];
  for (const cache of caches) await cache.set('page:1', 'old');
  const servers = caches.map(({ address }) => address);
  const product = await startProduct({ settings: { clusters: [{ id: 'web', engine: 'memcached', servers }] } });
  await page.goto(`${product.url}/clusters/web`);

  await page.getByRole('button', { name: 'Flush…' }).click();
  const dialog = page.getByRole('dialog', { name: 'Flush web' });
  await expect(dialog.getByRole('button', { name: 'Flush cluster' })).toBeDisabled();
  await dialog.getByLabel('to confirm').fill('web');
  await dialog.getByRole('button', { name: 'Flush cluster' }).click();
  await expect(dialog).toContainText('Flushed 2 of 2 nodes');
  await expect(dialog.getByRole('list', { name: 'Result for each node' }).getByRole('listitem')).toHaveCount(2);
  for (const cache of caches) expect(await cache.get('page:1')).toBeNull();
});
