import { fillHugeHash, readHugeHash } from '@/lib/advisor/testing/slow-commands';
import { expect, test } from './support/test';

test('a slow Redis is traced from its charts and advice to the command and the key', async ({
  page,
  startRedis,
  startProduct,
}) => {
  const { client, address } = await startRedis();
  await fillHugeHash(client, 'cart:<b>');
  const clusters = [{ id: 'web', engine: 'redis', servers: [address], timeout: '20s' }];
  const product = await startProduct({ settings: { poll: '500ms', clusters } });
  const region = (name: string) => page.getByRole('region', { name, exact: true });

  await page.goto(`${product.url}/clusters/web/tools?view=slow-log`);
  await expect(region('Latency monitor')).toContainText('The latency monitor is off');
  await client.config('SET', 'latency-monitor-threshold', 10);
  await readHugeHash(client, 'cart:<b>');

  await page.goto(`${product.url}/clusters/web`);
  await expect(region('Server CPU')).toContainText(/Busy <?[\d.]+%/);
  for (const name of ['Latency', 'Expirations', 'Command time']) await expect(region(name)).toBeVisible();

  await page.goto(`${product.url}/clusters/web/advice`);
  const finding = page.getByRole('article', { name: 'A huge key makes commands slow' });
  await expect(finding).toContainText(/HGETALL .* on a hash of [\d.]+ MB/);
  await finding.getByRole('link', { name: 'Open the slow log' }).click();
  await expect(region('Latency by command').getByRole('row', { name: /HGETALL/ })).toContainText(/[\d.]+ m?s/);
  await expect(region('Latency monitor')).toContainText('A slow command');
  await expect(region('Slow log')).toContainText('HGETALL cart:<b>');

  await page.goBack();
  await finding.getByRole('link', { name: 'cart:<b>' }).click();
  await expect(page.getByText(/^field:\d+$/).first()).toBeVisible();
});
