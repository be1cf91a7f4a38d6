import { expect, test } from './support/test';

test('a key is renamed and duplicated into an empty database, and an unsaved edit asks first', async ({
  page,
  startRedis,
  startProduct,
  allowConsoleError,
}) => {
  allowConsoleError(/409/);
  const { client, url: cacheUrl } = await startRedis();
  await client.multi().set('cart:1', 'apples', 'EX', 3600).set('taken', 'theirs').exec();
  const { url } = await startProduct({ args: [cacheUrl] });
  await page.goto(`${url}/clusters/redis/keys`);
  const picker = page.getByLabel('Database', { exact: true }).and(page.locator('input'));
  await expect(picker).toHaveValue('Database 0 (2 keys)');
  await client.pfadd('visitors', 'ann', 'bob', 'cy');
  await page.getByRole('button', { name: 'Refresh' }).click();
  await expect(picker).toHaveValue('Database 0 (3 keys)');

  const drawer = page.getByRole('dialog');
  const press = (name: string) => drawer.getByRole('button', { name, exact: true }).click();
  await page.getByText('cart:1', { exact: true }).click();
  await press('Edit value');
  await drawer.getByLabel('New value').fill('pears');
  const ways = {
    closing: () => press('Close'),
    'a link': () => drawer.getByRole('link').first().click(),
    'going back': () => page.evaluate('history.back()'),
  };
  for (const [way, leave] of Object.entries(ways)) {
    await test.step(`${way} asks first`, async () => {
      await Promise.all([page.waitForEvent('dialog').then((question) => question.dismiss()), leave()]);
      await expect(page).toHaveURL(/key=/);
      await expect(drawer.getByLabel('New value')).toHaveValue('pears');
    });
  }
  await Promise.all([page.waitForEvent('dialog').then((question) => question.accept()), press('Close')]);
  await expect(drawer).toBeHidden();

  await page.getByText('cart:1', { exact: true }).click();
  await press('Rename');
  await drawer.getByLabel('New name').fill('taken');
  await press('Rename key');
  await expect(drawer.getByRole('alert')).toContainText('already exists');
  await drawer.getByLabel('New name').fill('cart:2');
  await press('Rename key');
  await expect(drawer.getByRole('heading', { name: 'cart:2' })).toBeVisible();
  expect(await client.mget('cart:1', 'cart:2', 'taken')).toEqual([null, 'apples', 'theirs']);

  await press('Duplicate');
  await drawer.getByLabel('Into').and(page.locator('input')).click();
  await page.getByRole('option', { name: 'Database 3 (empty)' }).click();
  await press('Duplicate key');
  await expect(picker).toHaveValue('Database 3 (1 key)');
  await client.select(3);
  expect(await client.ttl('cart:2')).toBeGreaterThan(3000);

  await page.goto(`${url}/clusters/redis/keys?name=visitors`);
  await expect(drawer).toContainText(/HyperLogLog.*Distinct items\s*~3/);
});
