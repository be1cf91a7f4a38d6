import { expect, test } from './support/test';

test('keys are searched literally or by glob, and filtered by size and TTL', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const memcached = await startMemcached();
  await memcached.fill('page:', 40);
  await memcached.set('a:[1]', 'x', 7200);
  await memcached.set('a:1', 'x'.repeat(20_000), 60);
  const product = await startProduct({ args: [`${memcached.url}#web`] });
  await page.goto(`${product.url}/clusters/web/keys`);
  const names = page.getByRole('table', { name: 'Keys' }).getByRole('cell').getByRole('button');
  await expect(page.getByText('42 keys', { exact: true })).toBeVisible();

  await page.getByLabel('Search keys').fill('a:[1]');
  await page.getByText('Prefix', { exact: true }).click();
  await expect(names).toHaveText(['a:[1]']);
  await page.getByText('Glob', { exact: true }).click();
  await expect(names).toHaveText(['a:1']);
  await page.getByLabel('Search keys').fill('');
  await expect(page.getByText('42 keys', { exact: true })).toBeVisible();

  await page.getByRole('button', { name: 'Any size' }).click();
  await page.getByLabel('At least').fill('10');
  await expect(names).toHaveText(['a:1']);
  await page.getByLabel('At least').fill('');
  await page.keyboard.press('Escape');
  await expect(page.getByLabel('At least')).toHaveCount(0);

  await page.getByRole('button', { name: 'Any TTL' }).click();
  await page.getByText('Never expiring').click();
  await expect(page.getByText('40 matching keys')).toBeVisible();
  await page.getByText('Expiring', { exact: true }).click();
  await page.getByLabel('At least').fill('30');
  await expect(names).toHaveText(['a:[1]']);
  await page.reload();
  await expect(page.getByRole('button', { name: 'TTL from 30 min' })).toBeVisible();
  await expect(names).toHaveText(['a:[1]']);
});

test('a Redis list is filtered by type', async ({ page, startRedis, startProduct }) => {
  const redis = await startRedis();
  await redis.client.mset(Array.from({ length: 4000 }, (_, at) => `s:${at >> 1}`));
  await redis.client.hset('the:hash', 'a', '1');
  const product = await startProduct({ args: [redis.url] });
  await page.goto(`${product.url}/clusters/redis/keys?type=hash`);
  await expect(page.getByRole('table', { name: 'Keys' }).getByRole('cell').getByRole('button')).toHaveText([
    'the:hash',
  ]);
  await expect(page.getByText('so far')).toHaveCount(0);
  expect(await redis.client.info('commandstats')).not.toContain('cmdstat_keys');
});

test('past the memory budget, the list says so and offers a narrower scan', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const memcached = await startMemcached();
  await memcached.fill('filler:', 60_000, 1);
  await memcached.fill('wanted:', 25, 1);
  const product = await startProduct({ args: [`${memcached.url}#web`], settings: { keys: { memoryBudget: '1MB' } } });
  await page.goto(`${product.url}/clusters/web/keys`);
  await expect(page.getByText('of 60,025 keys')).toContainText('This list is partial');
  await page.getByLabel('Prefix to scan').fill('wanted:');
  await page.getByRole('button', { name: 'Scan only this prefix' }).click();
  await expect(page.getByText('25 keys', { exact: true })).toBeVisible();
  await expect(page.getByText('This list is partial')).toHaveCount(0);
});

test('a scan that hangs on one node shows the rest, and can be cancelled', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const [awake, frozen] = [await startMemcached(), await startMemcached()];
  await awake.fill('page:', 30);
  const servers = [awake.address, frozen.address];
  const product = await startProduct({
    settings: { clusters: [{ id: 'web', engine: 'memcached', servers, timeout: '2m' }] },
  });
  await page.goto(`${product.url}/clusters/web`);
  await expect(page.getByText('memcached · 2 nodes')).toBeVisible();
  frozen.signal('SIGSTOP');
  await page.getByRole('link', { name: 'Keys', exact: true }).click();
  await expect(page.getByText('30 keys', { exact: true })).toBeVisible();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('The scan was cancelled')).toBeVisible();
  frozen.signal('SIGCONT');
});
