import { expect, test } from './support/test';

test('an edit follows its element when a list shifts, and never lands on another', async ({
  page,
  startRedis,
  startProduct,
  allowConsoleError,
}) => {
  allowConsoleError(/409/);
  const { client, url: cacheUrl } = await startRedis();
  await client.rpush('queue', 'job1', 'job2', 'job3', 'job4');
  const { url } = await startProduct({ args: [cacheUrl] });
  await page.goto(`${url}/clusters/redis/keys?name=queue`);
  const form = page.getByRole('form', { name: 'Edit a member' });
  const button = (name: string) => form.getByRole('button', { name, exact: true });
  const edit = (text: string) => page.getByRole('row', { name: text }).getByRole('button', { name: 'Edit' }).click();
  const editWhilePopped = async (text: string) => {
    await edit(text);
    await form.getByRole('textbox').fill('edited');
    await client.lpop('queue');
    await button('Save').click();
    await button('Read again').click();
  };

  await editWhilePopped('job2');
  await expect(form).toContainText('from index 1 to 0');
  await button('Save').click();
  await expect(form).toBeHidden();
  expect(await client.lrange('queue', 0, -1)).toEqual(['edited', 'job3', 'job4']);

  await editWhilePopped('edited');
  await expect(button('Save')).toBeDisabled();
  await expect(form).toContainText('nothing here to save it to');
  expect(await client.lrange('queue', 0, -1)).toEqual(['job3', 'job4']);
});

test('an import from another database waits until one is named', async ({
  page,
  startRedis,
  startProduct,
  allowConsoleError,
}) => {
  allowConsoleError(/400/);
  const { client, url: cacheUrl } = await startRedis();
  await client.multi().select(2).set('k', 'two').exec();
  const { url } = await startProduct({ args: [cacheUrl] });
  const buffer = Buffer.from(await (await fetch(`${url}/api/v1/clusters/redis/export?db=2`)).text());
  await page.goto(`${url}/clusters/redis/keys`);
  await page.getByRole('button', { name: 'Import…' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.locator('input[type=file]').setInputFiles({ name: 'keys.jsonl', mimeType: 'text/plain', buffer });
  await expect(dialog.getByRole('alert')).toContainText('exported from database 2');
  await dialog.getByLabel('Database', { exact: true }).fill('3');
  await expect(dialog).toContainText('from database 2, and goes into database 3');
  await dialog.getByLabel('to confirm').fill('redis');
  await dialog.getByRole('button', { name: 'Import 1 key' }).click();
  await expect(dialog).toContainText('Wrote 1 key');
  await client.select(3);
  expect(await client.get('k')).toBe('two');
});

test('a flush says beforehand what it does to an earlier one', async ({ page, startMemcached, startProduct }) => {
  const [pending, flushed] = [await startMemcached(), await startMemcached(['-o', 'no_lru_maintainer,no_lru_crawler'])];
  await flushed.fill('k', 10);
  const uptime = async () => Number((await flushed.stats()).uptime);
  const filledAt = await uptime();
  const { url } = await startProduct({ args: [`memcached://${pending.address},${flushed.address}`] });
  await page.goto(`${url}/clusters/memcached`);
  await expect.poll(uptime).toBeGreaterThan(filledAt + 1);
  await pending.command('flush_all 3600');
  await flushed.command('flush_all');

  await page.getByRole('button', { name: 'Flush…' }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('this flush cancels it');
  await dialog.getByLabel('Delay in seconds').fill('600');
  await dialog.getByLabel('to confirm').fill('memcached');
  await expect(dialog).toContainText('makes them readable again');
  await expect(dialog.getByRole('button', { name: 'Flush cluster' })).toBeDisabled();
  await dialog.getByLabel('Go ahead').check();
  await dialog.getByRole('button', { name: 'Flush cluster' }).click();
  await expect(dialog).toContainText('Will flush 2 of 2 nodes');
});
