import { readFileSync } from 'node:fs';
import { replay, writtenTo } from '@/lib/keyspace/frameworks/testing/applications';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

test("a string opens as a value, and Rails' own expiry is shown", async ({ page, startRedis, startProduct }) => {
  const redis = await startRedis();
  await replay(
    redis,
    writtenTo('redis').filter(({ key }) => key === 'celery'),
  );
  const message = (await redis.client.lindex('celery', 0)) ?? '';
  await redis.client.set('message', message);
  // Format 7.1: a string of version v2 that expired in 2001.
  await redis.client.setex('fragment', 3600, Buffer.from('0011020000000065cdcd410200000076323c703e', 'hex'));
  const product = await startProduct({ args: [redis.url] });
  await apiOf(product).polled('redis');
  const drawer = page.getByRole('dialog');
  const value = drawer.getByRole('region', { name: 'Value', exact: true });
  const open = (name: string) => page.goto(`${product.url}/clusters/redis/keys?name=${name}`);
  const press = (name: string) => drawer.getByRole('button', { name, exact: true }).click();

  async function openBody() {
    await value.getByRole('treeitem', { name: /^body: Unwrapped/ }).click();
    await press('Open as a value');
    await expect(value.getByRole('list', { name: 'Layers' }).getByRole('listitem')).toHaveText([/base64/i, 'JSON']);
    await expect(value.getByRole('tree')).toContainText('callbacks');
    const download = page.waitForEvent('download');
    await value.getByRole('link', { name: 'Download' }).click();
    expect(readFileSync(await (await download).path(), 'utf8')).toBe(JSON.parse(message).body);
    await press('Back to the whole value');
    await expect(value.getByRole('tree')).toBeFocused();
    await expect(value.getByRole('treeitem', { selected: true })).toContainText('body');
  }

  await open('message');
  await openBody();
  await open('celery');
  await drawer.getByRole('button', { name: /^Open/ }).first().click();
  await openBody();

  await open('fragment');
  await expect(drawer.getByText('Rails already reads nil')).toBeVisible();
  await expect(drawer.getByText('v2', { exact: true })).toBeVisible();
  await press('Change TTL');
  await expect(drawer.getByText('A longer TTL will not help')).toBeVisible();
});
