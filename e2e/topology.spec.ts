import { startRedisCluster } from '@/lib/servers/redis-topologies';
import { expect, test } from './support/test';

test('from one seed of a Redis Cluster: see all nodes, list keys, delete one, flush', async ({
  page,
  cleanUps,
  startProduct,
}) => {
  const redis = await startRedisCluster({ replicas: 1 });
  cleanUps.push(redis.stop);
  await redis.put(Array.from({ length: 12 }, (_, at) => `user:${at}:profile`));
  const sizes = () => Promise.all(redis.primaries.map(async (node) => Number(await node.call('DBSIZE'))));
  expect(await sizes()).not.toContain(0);
  const product = await startProduct({ args: [`redis://${redis.primaries[0]?.address}#jobs`, '--poll', '500ms'] });

  await page.goto(`${product.url}/clusters/jobs`);
  for (const { address } of redis.nodes) await expect(page.getByRole('table').getByText(address).first()).toBeVisible();

  await page.getByRole('link', { name: 'Keys', exact: true }).click();
  const keys = page.getByRole('table', { name: 'Keys' }).getByText(/^user:\d+:profile$/);
  await expect(keys).toHaveCount(12);
  await keys.getByText('user:7:profile').click();
  const drawer = page.getByRole('dialog');
  await expect(drawer.getByRole('region', { name: 'Value' })).toContainText('value of user:7:profile');
  await drawer.getByRole('button', { name: 'Delete…' }).click();
  await drawer.getByRole('button', { name: 'Delete key' }).click();
  await expect(keys).toHaveCount(11);
  expect((await sizes()).reduce((sum, size) => sum + size)).toBe(11);

  await page.getByRole('button', { name: 'Flush…' }).click();
  const dialog = page.getByRole('dialog', { name: 'Flush jobs' });
  await dialog.getByLabel('to confirm').fill('jobs');
  await dialog.getByRole('button', { name: /^Flush / }).click();
  await expect(dialog).toContainText('Flushed 3 of 3 nodes');
  expect(await sizes()).toEqual([0, 0, 0]);
});
