import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

test('a damaged database leaves monitoring running, says so, and refuses what it cannot record', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const memcached = await startMemcached();
  await memcached.set('kept', '1');
  const product = await startProduct({ args: [`${memcached.url}#web`, '--poll', '200ms'] });
  await product.stop();
  const file = join(product.dataDir, 'cachescope.db');
  const damaged = readFileSync(file).fill('x', 0, 100);
  writeFileSync(file, damaged);
  await product.restart();

  await page.goto(product.url);
  await expect(page.getByText('Everything is healthy')).toBeVisible();
  await expect(page.getByText('is damaged')).toBeVisible();
  expect((await apiOf(product).send('POST', '/clusters/web/flush', { confirm: 'web' })).status).toBe(503);
  expect(await memcached.get('kept')).toBe('1');
  expect(readFileSync(file).equals(damaged)).toBe(true);
});

test('a second process on the same data folder is refused, but not after kill -9', async ({ startProduct }) => {
  const product = await startProduct();
  const args = [join(__dirname, '../bin/cachescope.js'), '--port', '0', '--data-dir', product.dataDir];
  const second = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 60_000 });
  expect([second.status, second.stderr]).toEqual([1, expect.stringContaining('Another Cachescope is using')]);

  product.signal('SIGKILL');
  await product.restart();
  expect(await apiOf(product).get('/health')).toMatchObject({ status: 'ok' });
});
