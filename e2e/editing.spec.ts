import { expect, test } from './support/test';

const keyUrl = (base: string, cluster: string, name: string) =>
  `${base}/clusters/${cluster}/keys?name=${encodeURIComponent(name)}`;

test('a memcached value is edited to the byte, through a conflict', async ({
  page,
  startMemcached,
  startProduct,
  allowConsoleError,
}) => {
  allowConsoleError(/409/);
  const cache = await startMemcached();
  const [name, value] = ['<global>:a?b&c#100%', '\ufeff{"id":248480010225057793}\r\n<b>x</b>\nend'];
  await cache.command(`set ${name} 7 3600 ${Buffer.byteLength(value)}\r\n${value}`);
  await cache.set('n', '10');
  const { url } = await startProduct({ args: [cache.url] });
  await page.goto(keyUrl(url, 'memcached', name));
  const drawer = page.getByRole('dialog');
  const press = (label: string) => drawer.getByRole('button', { name: label, exact: true }).click();
  await expect(drawer.getByRole('heading', { name })).toBeVisible();

  await press('Edit value');
  await drawer.getByLabel('New value').press('Control+End');
  await page.keyboard.type('!');
  await page.keyboard.press('Escape');
  await cache.command(`append ${name} 0 0 6\r\ntheirs`);
  await press('Save');
  await expect(drawer.getByRole('alert')).toContainText('What you typed is kept');
  expect(await cache.get(name)).toBe(`${value}theirs`);
  await press('Read again');
  await expect(drawer.getByRole('region', { name: 'Value' })).toContainText('<b>x</b> endtheirs');
  await press('Save');
  await expect.poll(() => cache.get(name)).toBe(`${value}!`);
  expect(await cache.command(`mg ${name} f t`)).toMatch(/^HD f7 t3[56]\d\d\r/);

  await press('Change TTL');
  await drawer.getByLabel('Expire in').fill('45d');
  await press('Set TTL');
  await expect.poll(() => cache.command(`mg ${name} t`)).toMatch(/t388\d{4}\r/);
  await press('Change TTL');
  await press('Remove TTL');
  await expect(drawer).toContainText('No expiry');

  await page.goto(keyUrl(url, 'memcached', 'n'));
  await press('Edit value');
  await drawer.getByText('Count', { exact: true }).click();
  await drawer.getByLabel('Change by').fill('-3');
  await press('Decrement');
  await expect.poll(async () => Number(await cache.get('n'))).toBe(7);
});

test('a huge or binary value is replaced only from a file', async ({ page, startRedis, startProduct }) => {
  const { client, url: cacheUrl } = await startRedis();
  await client.set('huge', 'line of text\n'.repeat(1_000_000), 'EX', 3600);
  await client.set('binary', Buffer.from([0xff, 0x00]), 'EX', 3600);
  const { url } = await startProduct({ args: [cacheUrl] });
  const buffer = Buffer.from([0xfe, 0x0d, 0x0a, 0x00]);
  for (const name of ['huge', 'binary']) {
    await page.goto(keyUrl(url, 'redis', name));
    await page.getByRole('button', { name: 'Edit value' }).click();
    const form = page.getByRole('form', { name: 'Edit the value' });
    await expect(form).toContainText('cannot be edited as text');
    await expect(form.locator('textarea')).toHaveCount(0);
    await form
      .locator('input[type=file]')
      .setInputFiles({ name: 'v.bin', mimeType: 'application/octet-stream', buffer });
    await form.getByRole('button', { name: 'Save' }).click();
    await expect(form).toBeHidden();
    expect(await client.getBuffer(name)).toEqual(buffer);
    expect(await client.ttl(name)).toBeGreaterThan(3000);
  }
});

test('a hash is created, and members are added, edited, removed and paged', async ({
  page,
  startRedis,
  startProduct,
}) => {
  const { client, url: cacheUrl } = await startRedis();
  await client.rpush('queue', ...Array.from({ length: 60 }, (_, at) => `job-${at}`));
  const { url } = await startProduct({ args: [cacheUrl] });
  await page.goto(`${url}/clusters/redis/keys`);
  const press = (name: string) => page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
  const fill = (name: string, text: string) => page.getByRole('textbox', { name, exact: true }).fill(text);
  const row = (text: string) => page.getByRole('table', { name: 'Members' }).getByRole('row').filter({ hasText: text });

  await page.getByRole('button', { name: 'New key…' }).click();
  await fill('Name', 'user:1');
  await page.getByRole('form', { name: 'New key' }).getByLabel('Type').selectOption('hash');
  await fill('Expire in', '2h');
  await fill('Field', 'plan');
  await fill('Value', '<b>x</b>');
  await press('Create key');
  await expect(row('plan')).toContainText('<b>x</b>');
  await press('Add member');
  await fill('Field', 'id');
  await fill('Value', '1');
  await press('Add');
  await row('id').getByRole('button', { name: 'Edit' }).click();
  await fill('Value of id', '248480010225057793');
  await press('Save');
  await row('plan').getByRole('button', { name: 'Remove' }).click();
  await press('Remove member');
  await expect(row('plan')).toHaveCount(0);
  expect(await client.hgetall('user:1')).toEqual({ id: '248480010225057793' });
  expect(await client.ttl('user:1')).toBeGreaterThan(7000);

  await page.goto(keyUrl(url, 'redis', 'queue'));
  await press('Next');
  await expect(row('job-59')).toBeVisible();
  await press('Previous');
  await expect(row('job-0')).toBeVisible();
});

test('a read-only cluster says why nothing can be changed', async ({ page, startMemcached, startProduct }) => {
  const cache = await startMemcached();
  await cache.set('k', 'old');
  const { url } = await startProduct({ args: [cache.url, '--read-only'] });
  await page.goto(keyUrl(url, 'memcached', 'k'));
  for (const name of ['Edit value', 'Change TTL']) {
    await expect(page.getByRole('button', { name })).toHaveAccessibleDescription('This cluster is read-only.');
  }
  const reply = await page.request.put(`${url}/api/v1/clusters/memcached/key?name=k`, { data: { text: 'new' } });
  expect(reply.status()).toBe(403);
  expect(await cache.get('k')).toBe('old');
});
