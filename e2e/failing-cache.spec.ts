import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/test';

test('a Redis that cannot save is not shown as healthy, and the pages say why', async ({
  page,
  startRedis,
  startProduct,
}) => {
  const redis = await startRedis(['--save', '3600 1000000']);
  const clusters = [{ id: 'jobs', engine: 'redis', servers: [redis.address] }];
  const product = await startProduct({ settings: { poll: '500ms', clusters } });
  await page.goto(product.url);
  await expect(page.getByText('Everything is healthy')).toBeVisible();

  mkdirSync(join(redis.dir, 'dump.rdb'));
  await redis.client.bgsave();
  const firing = page.getByRole('region', { name: 'Firing alerts' });
  await expect(firing).toContainText('Its last snapshot failed');
  await expect(page.getByText('jobs needs attention')).toBeVisible();

  const operations = page.getByRole('group', { name: 'Operations' });
  await expect(async () => {
    await expect(redis.client.set('k', 1)).rejects.toThrow('MISCONF');
    await expect(operations).toContainText('writes refused', { timeout: 200 });
  }).toPass({ intervals: [0] });
  await expect(firing).toContainText('because it cannot save to disk (MISCONF)');

  await page.goto(`${product.url}/clusters/jobs/advice`);
  await expect(page.getByText('It cannot save to disk', { exact: true })).toBeVisible();
});
