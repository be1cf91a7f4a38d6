import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startRedis } from '@/lib/servers/local-server';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

const PASSWORD = 'p@ss:w/rd#1';

test('a first run leads from a pasted address to a healthy cluster that outlives a restart', async ({
  page,
  startProduct,
  cleanUps,
  allowConsoleError,
}) => {
  const redis = await startRedis(['--requirepass', PASSWORD]);
  cleanUps.push(redis.stop);
  const product = await startProduct();
  await page.goto(`${product.url}/clusters/web`);
  await page.getByRole('link', { name: 'Show the fleet' }).click();

  await page.getByLabel('Address').fill(`${redis.host}:${redis.port}`);
  await page.getByRole('button', { name: 'Test connection' }).click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText(/password/i);
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await page.getByRole('button', { name: 'Test connection' }).click();
  await expect(page.getByText('Found redis with 1 node')).toBeVisible();
  await page.getByLabel('Name', { exact: true }).fill('jobs');
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByText('Everything is healthy')).toBeVisible();
  expect(statSync(join(product.dataDir, 'clusters.json')).mode & 0o777).toBe(0o600);

  allowConsoleError(/ERR_|Failed to load/);
  await product.restart();
  await page.goto(`${product.url}/settings`);
  const saved = page.getByRole('region', { name: 'Clusters' });
  await saved.getByRole('button', { name: 'Edit' }).click();
  await expect(page.getByLabel('Password', { exact: true })).toHaveValue('');
  await page.getByLabel('Name', { exact: true }).fill('queues');
  await page.getByRole('button', { name: 'Test connection' }).click();
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByRole('link', { name: 'Healthy queues' })).toBeVisible();

  await saved.getByRole('button', { name: 'Remove', exact: true }).click();
  await page.getByRole('button', { name: 'Remove the cluster' }).click();
  await expect(page.getByText('No clusters yet')).toBeVisible();
  expect(readFileSync(join(product.dataDir, 'clusters.json'), 'utf8')).not.toContain(PASSWORD);
  expect(product.output()).not.toContain(PASSWORD);
});

test('a stored password is never given back or sent elsewhere, and fixed clusters stay fixed', async ({
  startProduct,
  startMemcached,
}) => {
  const [memcached, other] = [await startMemcached(), await startMemcached()];
  const clusters = [{ id: 'web', engine: 'memcached', servers: [memcached.address] }];
  const api = apiOf(await startProduct({ settings: { clusters } }));
  const address = `memcached://app:${encodeURIComponent(PASSWORD)}@${memcached.address}`;

  expect((await api.send('POST', '/settings/clusters', { id: 'web', address })).status).toBe(409);
  expect((await api.send('DELETE', '/settings/clusters/web')).status).toBe(409);
  expect((await api.send('POST', '/settings/clusters', { id: 'mine', address })).status).toBe(201);
  const listed = await api.get('/settings/clusters');
  expect(listed.clusters).toMatchObject([
    { id: 'web', origin: 'fixed' },
    { id: 'mine', origin: 'saved', address: memcached.address, username: 'app', secrets: ['password'] },
  ]);
  expect(JSON.stringify([listed, await api.get('/audit')])).not.toMatch(/w\/rd|w%2Frd/);

  for (const moved of [{ address: other.address }, { address: memcached.address, tls: { insecure: true } }]) {
    const draft = { id: 'mine', engine: 'memcached', ...moved };
    for (const [method, path] of [
      ['PUT', '/settings/clusters/mine'],
      ['POST', '/settings/trials?editing=mine'],
    ]) {
      expect((await api.send(method, path, draft)).body.error.message).toContain('enter the password again');
    }
  }
});

test('a damaged list of saved clusters is reported and left as it is', async ({ startProduct }) => {
  const product = await startProduct();
  const file = join(product.dataDir, 'clusters.json');
  const damaged = `{"version":1,"clusters":[{"password":"${PASSWORD}`;
  writeFileSync(file, damaged);
  await product.restart();
  const draft = { id: 'web', engine: 'memcached', address: '127.0.0.1:1' };
  const { status, body } = await apiOf(product).send('POST', '/settings/clusters', draft);
  expect([status, body.error.message]).toEqual([503, expect.stringContaining('it is damaged')]);
  expect(readFileSync(file, 'utf8')).toBe(damaged);
  expect(product.output()).not.toContain(PASSWORD);
});
