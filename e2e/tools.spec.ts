import { apiOf } from './support/api';
import { expect, test } from './support/test';

const clusterOf = (engine, cache, more = {}) => ({ id: 'web', engine, servers: [cache.address], ...more });

async function confirm(page, action, result) {
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Type web to confirm').fill('web');
  await dialog.getByRole('button', { name: action, exact: true }).click();
  await expect(dialog).toContainText(result);
  await dialog.getByRole('button', { name: 'Done' }).click();
  await expect(dialog).toBeHidden();
}

test("memcached's automove is turned on from the browser", async ({ page, startMemcached, startProduct }) => {
  const cache = await startMemcached(['-o', 'slab_automove=0']);
  const product = await startProduct({ settings: { clusters: [clusterOf('memcached', cache)] } });
  await page.goto(`${product.url}/clusters/web/tools`);
  await page.getByRole('button', { name: 'Turn automove on' }).click();
  await confirm(page, 'Turn automove on', 'Automove is on');
  expect(await cache.command('stats settings')).toContain('slab_automove 1');
});

test("Redis's console, slow log, limit and clients work from the browser", async ({
  page,
  startRedis,
  startProduct,
  allowConsoleError,
}) => {
  allowConsoleError(/400/);
  const cache = await startRedis(['--slowlog-log-slower-than', '0']);
  await cache.client.set('large', 'x'.repeat(3_000_000));
  const product = await startProduct({ settings: { poll: '500ms', clusters: [clusterOf('redis', cache)] } });
  await page.goto(`${product.url}/clusters/web/tools`);
  const line = page.getByRole('textbox', { name: 'Command' });
  const replies = page.getByRole('log', { name: 'Replies' });
  const run = async (text, reply) => {
    await line.fill(text);
    await line.press('Enter');
    await expect(replies.locator('samp').last()).toContainText(reply);
  };
  await line.fill('hgeta');
  await line.press('Tab');
  await expect(line).toHaveValue('HGETALL ');
  await expect(line).toHaveAccessibleDescription(/Read a small hash/);
  await run('SET cart:1 <b>private</b>', '"OK"');
  await run('GET cart:1', '"<b>private</b>"');
  await run('keys *', 'Use SCAN');
  await line.press('ArrowUp');
  await line.press('ArrowUp');
  await expect(line).toHaveValue('GET cart:1');

  const { entries } = await apiOf(product).get('/audit?action=console');
  expect(entries.map(({ target, outcome }) => `${target.split(' on ')[0]} ${outcome}`)).toEqual([
    'KEYS refused',
    'GET cart:1 ok',
    'SET cart:1 ok',
  ]);
  const stored = await page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }]));
  expect(JSON.stringify(entries) + stored).not.toContain('private');

  await page.getByText('Slow log', { exact: true }).click();
  await expect(page.getByRole('table', { name: 'Slow commands' })).toContainText('SET cart:1 <b>private</b>');
  await page.getByText('Command statistics', { exact: true }).click();
  await expect(page.getByRole('region', { name: 'Command statistics' })).toContainText('INFO');

  await page.getByRole('button', { name: 'Change the limit' }).click();
  await page.getByLabel('New limit in MB').fill('2');
  await expect(page.getByRole('dialog')).toContainText(/That is below the [\d.]+ MB in use/);
  await page.getByLabel('New limit in MB').fill('64');
  await confirm(page, 'Change the limit', 'The limit is 64 MB until the server restarts');

  const id = await cache.client.client('ID');
  await page.goto(`${product.url}/clusters/web/connections`);
  await page.getByRole('button', { name: /^Disconnect 127/ }).click();
  await confirm(page, 'Disconnect', 'Disconnected 127.0.0.1');
  expect(await cache.client.client('ID')).not.toBe(id);
});

test('no change is made unconfirmed or in read-only mode, where the console still reads', async ({
  startMemcached,
  startProduct,
}) => {
  const cache = await startMemcached();
  await cache.set('k', 'v');
  const clusters = [clusterOf('memcached', cache), clusterOf('memcached', cache, { id: 'live', readOnly: true })];
  const api = apiOf(await startProduct({ settings: { clusters } }));
  const [{ id }] = (await api.get('/clusters/web')).nodes;
  const post = async (cluster, name, body) =>
    (await api.send('POST', `/clusters/${cluster}/nodes/${id}/${name}`, body)).body;
  const changes = {
    'page-moves': { from: 1, to: 2, pages: 1 },
    automove: { on: false },
    'memory-limit': { megabytes: 32 },
    'stats-resets': {},
    disconnections: { id: '1', address: cache.address },
  };
  for (const [name, body] of Object.entries(changes)) {
    expect((await post('web', name, body)).error.code, name).toBe('not-confirmed');
    expect((await post('live', name, { ...body, confirm: 'live' })).error.code, name).toBe('read-only');
  }
  expect((await post('live', 'console', { line: 'delete k' })).error.code).toBe('read-only');
  expect((await api.get('/audit')).entries[0]).toMatchObject({ target: `DELETE k on node ${id}`, outcome: 'refused' });
  expect((await post('live', 'console', { line: 'get k' })).text).toContain('"v"');
});
