import { gzipSync } from 'node:zlib';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

test("a stream's stuck consumer is found, and a published message is watched as it arrives", async ({
  page,
  startRedis,
  startProduct,
  cleanUps,
}) => {
  const { client, url } = await startRedis();
  const ids = await Promise.all(Array.from({ length: 40 }, (_, order) => client.xadd('orders', '*', 'order', order)));
  for (const group of ['billing', 'archive']) await client.xgroup('CREATE', 'orders', group, '0');
  await client.xreadgroup('GROUP', 'billing', 'worker-1', 'COUNT', 5, 'STREAMS', 'orders', '>');
  await client.xclaim('orders', 'billing', 'worker-2', 0, ...ids.slice(0, 3), 'IDLE', 7_200_000);
  const subscriber = client.duplicate();
  cleanUps.push(async () => subscriber.disconnect());
  const heard = [];
  await subscriber.on('message', (_, message) => heard.push(message)).subscribe('orders:paid', 'cache:purge');
  const product = await startProduct({ args: [`${url}#jobs`] });

  await page.goto(`${product.url}/clusters/jobs/keys?name=orders`);
  const billing = page.getByRole('group', { name: 'billing' });
  await expect(billing).toContainText(`worker-2 has held entry ${ids[0]} for 2 h`);
  await expect(billing).toContainText(/Lag\s*35/);
  await expect(billing.getByRole('row', { name: 'worker-2' })).toContainText('Stuck');
  await billing.getByRole('button', { name: '3 pending with worker-2' }).click();
  await expect(billing.getByRole('table', { name: 'Pending entries' }).getByText('worker-2')).toHaveCount(3);

  await page.goto(`${product.url}/clusters/jobs/traffic`);
  await page.getByText('Pub/Sub', { exact: true }).click();
  const channels = page.getByRole('table', { name: 'Channels' });
  await channels.getByRole('button', { name: 'orders:paid' }).click();
  await expect(page.getByText('Waiting for a message')).toBeVisible();
  expect(await client.publish('orders:paid', gzipSync('{"order":1042,"total":"19.90"}'))).toBe(2);
  const messages = page.getByRole('table', { name: 'Messages' });
  await messages.getByRole('button', { name: '1042' }).click();
  await expect(page.getByRole('region', { name: 'Message', exact: true })).toContainText(/gzip.*"total":"19.90"/is);

  await page.getByRole('button', { name: 'Publish…' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('textbox', { name: 'Message' }).fill('<b>refund</b> 1042');
  await dialog.getByRole('button', { name: 'Publish', exact: true }).click();
  await expect(dialog).toContainText('Published to 1 subscriber.');
  await page.keyboard.press('Escape');
  await expect(messages).toContainText('<b>refund</b> 1042');
  expect(heard.at(-1)).toBe('<b>refund</b> 1042');

  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  await expect(page.getByText('Stopped watching channel orders:paid: 2 messages')).toBeVisible();
  await expect.poll(() => client.publish('orders:paid', 'later')).toBe(1);
  const { entries } = await apiOf(product).get('/audit');
  expect(entries.map(({ action }) => action)).toEqual(expect.arrayContaining(['view-groups', 'subscribe', 'publish']));
  expect(JSON.stringify(entries)).not.toContain('refund');
});
