import { readFile } from 'node:fs/promises';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

test('export a match, delete it, and import it again', async ({ page, startMemcached, startProduct }, testInfo) => {
  const [first, second] = [await startMemcached(), await startMemcached()];
  await first.fill('page:', 300);
  await second.fill('page:x', 20);
  await second.set('user:1', 'kept');
  const clusters = [{ id: 'web', engine: 'memcached', servers: [first.address, second.address] }];
  const product = await startProduct({ settings: { clusters } });
  const keysPage = `${product.url}/clusters/web/keys?by=prefix&q=page:`;
  const deleteMatching = page.getByRole('button', { name: 'Delete matching…' });
  const dialog = page.getByRole('dialog');
  const save = async (item: RegExp, name: string) => {
    await page.getByRole('button', { name: 'Export' }).click();
    const download = page.waitForEvent('download');
    await page.getByRole('menuitem', { name: item }).click();
    await (await download).saveAs(testInfo.outputPath(name));
    return (await readFile(testInfo.outputPath(name), 'utf8')).trim().split('\n');
  };

  await test.step('another filter turns deletion off', async () => {
    await page.goto(`${keysPage}&slab=1`);
    await expect(deleteMatching).toHaveAttribute('aria-description', /more than you see/);
  });

  await test.step('both exports follow the match', async () => {
    await page.goto(keysPage);
    expect(await save(/filtered and sorted/, 'keys.csv')).toHaveLength(321);
    expect(await save(/JSON Lines/, 'keys.jsonl')).toHaveLength(322);
  });

  await test.step('deletion previews, needs the id typed, and reports each node', async () => {
    await deleteMatching.click();
    const confirm = dialog.getByRole('button', { name: 'Delete 320 keys' });
    await expect(confirm).toBeDisabled();
    await expect(dialog.getByRole('list', { name: 'Keys to delete' })).toContainText('and 300 more');
    await dialog.getByLabel('to confirm').fill('web');
    await confirm.click();
    await expect(dialog.getByRole('listitem').filter({ hasText: first.address })).toContainText('300 keys deleted');
    await dialog.getByRole('button', { name: 'Done' }).click();
    expect([await first.get('page:1'), await second.get('user:1')]).toEqual([null, 'kept']);
  });

  await test.step('import previews, and keeps what was written since', async () => {
    await first.set('page:1', 'newer');
    await page.getByRole('button', { name: 'Import…' }).click();
    await dialog.locator('input[type=file]').setInputFiles(testInfo.outputPath('keys.jsonl'));
    await dialog.getByLabel('to confirm').fill('web');
    await dialog.getByRole('button', { name: 'Import 319 keys' }).click();
    await expect(dialog).toContainText('Wrote 319 keys; skipped 1 existing.');
    expect([await first.get('page:1'), await second.get('page:x3')]).toEqual(['newer', 'x'.repeat(100)]);
  });
});

test('a read-only cluster allows dry runs and large uploads to them, and no more', async ({
  startRedis,
  startProduct,
}) => {
  const redis = await startRedis();
  await redis.client.set('u:1', 'x'.repeat(12_000_000), 'EX', 3600);
  const clusters = [{ id: 'jobs', engine: 'redis', servers: [redis.address], readOnly: true }];
  const product = await startProduct({ settings: { clusters } });
  const api = apiOf(product);
  const [path, match] = ['/clusters/jobs', { prefix: 'u:' }];
  expect((await api.job(`${path}/deletions`, { match, dryRun: true })).result).toMatchObject({
    matched: 1,
    deleted: 0,
  });
  expect((await api.send('POST', `${path}/deletions`, { match, confirm: 'jobs' })).body.error.code).toBe('read-only');

  const scan = await api.job(`${path}/scans`);
  const list = await (await fetch(`${product.url}/api/v1/scans/${scan.id}/keys.csv`)).text();
  expect(list).toMatch(/^u:1,[^,]+,string,\d{8},3\d{3},/m);

  const body = await (await fetch(`${product.url}/api/v1${path}/export`)).text();
  const upload = (query: string) => fetch(`${product.url}/api/v1${path}/imports?${query}`, { method: 'POST', body });
  const { id } = await (await upload('dryRun=true')).json();
  await expect.poll(() => api.get(`/jobs/${id}`)).toMatchObject({ state: 'done', result: { existing: 1, bad: 0 } });
  expect((await upload('confirm=jobs')).status).toBe(403);
  expect((await api.get('/audit')).entries.map(({ action, outcome }) => `${action} ${outcome}`)).toEqual([
    'import refused',
    'export ok',
    'export-key-list ok',
    'bulk-delete refused',
  ]);
});

test('the page says why an export from a full Redis lacks a key', async ({ page, startRedis, startProduct }) => {
  const redis = await startRedis();
  await redis.client.set('small', 'fits');
  await redis.client.rpush('list', 'x'.repeat(300_000));
  await redis.client.config('SET', 'maxmemory', 1);
  const product = await startProduct({
    settings: { clusters: [{ id: 'full', engine: 'redis', servers: [redis.address] }] },
  });
  await page.goto(`${product.url}/clusters/full/keys`);
  await page.getByRole('button', { name: 'Export' }).click();
  await page.getByRole('menuitem', { name: /JSON Lines/ }).click();
  await expect(page.getByRole('dialog', { name: 'The export may lack keys' })).toContainText(
    /1 key exported, 1 not read.*in one piece/,
  );
  await page.emulateMedia({ colorScheme: 'dark' });
});
