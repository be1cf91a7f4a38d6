import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from './support/test';

test('one field among 300,000 is found, opened and edited while another is hammered', async ({
  page,
  startRedis,
  startProduct,
}) => {
  test.slow();
  const { client, url: cacheUrl } = await startRedis();
  await client.eval("for at = 1, 299998 do redis.call('HSET', KEYS[1], 'user:' .. at, at) end", 1, 'users');
  await client.hset('users', 'user:wanted', '{"plan":"free","seats":3}', 'visits', 0);
  const { url } = await startProduct({ args: [cacheUrl] });
  await page.goto(`${url}/clusters/redis/keys?name=users`);
  const drawer = page.getByRole('dialog');
  const press = (name: string) => drawer.getByRole('button', { name, exact: true }).click();

  await drawer.getByLabel('Search members').fill('wanted');
  await press('Find');
  await expect(drawer).toContainText('Searched to the end: 1 match', { timeout: 60_000 });
  await press('Open');
  await expect(drawer.getByRole('tree')).toContainText('seats');
  await press('Edit');
  await drawer.getByRole('textbox', { name: 'Value of user:wanted' }).fill('{"plan":"team"}');

  let saved = false;
  async function hammer() {
    for (let rounds = 0; !saved && rounds < 100_000; rounds++) await client.hincrby('users', 'visits', 1);
  }
  const hammers = Promise.all(Array.from({ length: 20 }, hammer));
  try {
    await press('Save');
    await expect(drawer.getByRole('tree')).toContainText('team', { timeout: 30_000 });
    await expect(drawer.getByRole('form', { name: 'Edit a member' })).toBeHidden({ timeout: 30_000 });
  } finally {
    saved = true;
    await hammers;
  }
  expect(await client.hget('users', 'user:wanted')).toBe('{"plan":"team"}');
  await press('Back to members');
  await expect(drawer.getByRole('row', { name: 'user:wanted' })).toContainText('team');
});

test('a stream opens on its newest entries, and long members are downloaded and removed', async ({
  page,
  startRedis,
  startProduct,
}) => {
  const { client, url: cacheUrl } = await startRedis();
  for (const order of [1, 2, 3])
    await client.xadd('orders', `170000000000${order}-0`, 'event', 'paid', 'body', gzipSync(`{"order":${order}}`));
  const long = 'long '.repeat(220_000);
  await client.rpush('list', long, 'short');
  await client.sadd('set', long, 'short');
  const { url } = await startProduct({ args: [cacheUrl] });
  const drawer = page.getByRole('dialog');
  const rows = drawer.getByRole('table', { name: 'Members' }).locator('tbody tr');

  await page.goto(`${url}/clusters/redis/keys?name=orders`);
  await expect(rows.first()).toContainText(/Nov 1\d, 2023.*"order": ?3/s);
  await drawer.getByLabel('Go to id').fill('1700000000002');
  await drawer.getByLabel('Order', { exact: true }).selectOption('Oldest first');
  await expect(rows).toHaveText([/"order": ?2/, /"order": ?3/]);
  await rows.first().getByRole('button', { name: 'Open' }).click();
  await drawer.getByLabel('Field', { exact: true }).selectOption('body');
  await expect(drawer.getByRole('tree')).toContainText('order');

  for (const name of ['list', 'set']) {
    await page.goto(`${url}/clusters/redis/keys?name=${name}`);
    const row = rows.filter({ hasText: 'The start of' });
    await row.getByRole('button', { name: 'Open' }).click();
    const download = page.waitForEvent('download');
    await drawer.getByRole('link', { name: 'Download' }).click();
    expect((await readFile(await (await download).path(), 'utf8')) === long).toBe(true);
    await drawer.getByRole('button', { name: 'Back to members' }).click();
    await row.getByRole('button', { name: 'Remove' }).click();
    await drawer.getByRole('button', { name: 'Remove member' }).click();
    await expect(rows).toHaveText([/short/]);
  }
  expect([await client.lrange('list', 0, -1), await client.smembers('set')]).toEqual([['short'], ['short']]);
});
