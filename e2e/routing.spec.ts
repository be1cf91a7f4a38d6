import pools from '@/lib/keyspace/routing/fixtures/routing.json';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

// The real servers go by the names of a recorded pool, so the real client's placements hold for them.
const recorded = pools.find(({ scheme }) => scheme === 'libketama');
const names = recorded.servers.map(({ host, port }) => `${host}:${port}`);
const [fresh, stray, ...placed] = Object.entries(recorded.placement).map(([key, name]) => ({
  key,
  at: names.indexOf(name),
}));

async function startPool(startMemcached, startProduct) {
  const caches = await Promise.all(names.map(() => startMemcached()));
  const servers = caches.map(({ address }, at) => ({ address, name: names[at] }));
  const cluster = {
    id: 'web',
    engine: 'memcached',
    servers: caches.map(({ address }) => address),
    routing: { scheme: 'libketama', servers },
  };
  return { caches, product: await startProduct({ settings: { clusters: [cluster] } }) };
}

test('a pool shows its scheme, its misplaced keys and what a resize would move', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const { caches, product } = await startPool(startMemcached, startProduct);
  for (const { key, at } of placed) await caches[at].set(key, 'v');
  const wrong = caches[(stray.at + 1) % 3];
  await wrong.set(stray.key, 'v');

  await page.goto(`${product.url}/clusters/web/keys?view=placement`);
  await expect(page.getByRole('region', { name: 'Routing scheme' })).toContainText('libketama fits: 98');

  await page.getByLabel('Key to place').fill(fresh.key);
  await page.getByRole('button', { name: 'Find node' }).click();
  await expect(page.getByText(`belongs on ${caches[fresh.at].address}`)).toBeVisible();

  const resize = page.getByRole('region', { name: 'Before adding or removing a server' });
  await resize.getByLabel('Remove').selectOption({ label: names[0] });
  await resize.getByRole('button', { name: 'Work out' }).click();
  await expect(resize).toContainText(`${placed.filter(({ at }) => at === 0).length} of 58 keys`);

  const misplaced = page.getByRole('region', { name: 'Misplaced keys' });
  await expect(misplaced.getByRole('link')).toHaveText([stray.key]);
  await misplaced.getByRole('link').click();
  await expect(page.getByRole('dialog')).toContainText(
    `${caches[stray.at].address} (libketama), but it was found on ${wrong.address}`,
  );
});

test('new and imported keys go where the application looks', async ({ page, startMemcached, startProduct }) => {
  const { caches, product } = await startPool(startMemcached, startProduct);
  const api = apiOf(product);
  await page.goto(`${product.url}/clusters/web/keys`);
  await page.getByRole('button', { name: 'New key' }).click();
  const form = page.getByRole('dialog');
  await form.getByLabel('Name').fill(fresh.key);
  await expect(form).toContainText(`${caches[fresh.at].address}, as libketama chooses`);
  await form.getByRole('button', { name: 'Create key' }).click();
  await expect.poll(() => caches[fresh.at].get(fresh.key)).toBe('');

  await api.send('PUT', `/clusters/web/key?name=${encodeURIComponent(stray.key)}`, { text: 'put' });
  expect(await caches[stray.at].get(stray.key)).toBe('put');

  await caches[0].setMany(placed.map(({ key }) => [key, 'v']));
  const body = await (await fetch(`${product.url}/api/v1/clusters/web/export`)).text();
  await caches[0].command('flush_all');
  const started = await fetch(`${product.url}/api/v1/clusters/web/imports?confirm=web`, { method: 'POST', body });
  const { id } = await started.json();
  await expect.poll(async () => (await api.get(`/jobs/${id}`)).state).toBe('done');
  for (const { key, at } of placed) expect(await caches[at].get(key)).toBe('v');
});

test('the form saves the key layout and the routing', async ({ page, startMemcached, startProduct }) => {
  const [a, b] = [await startMemcached(), await startMemcached()];
  const product = await startProduct();
  await page.goto(product.url);
  await page.getByLabel('Address').fill(`${a.address}:2, ${b.address}`);
  await page.getByLabel('Key layout').selectOption('rails');
  await page.getByLabel('Routing').selectOption('dalli');
  await page.getByRole('button', { name: 'Test connection' }).click();
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect
    .poll(async () => (await apiOf(product).get('/settings/clusters')).clusters)
    .toMatchObject([{ address: `${a.address}?weight=2, ${b.address}`, keyLayout: 'rails', routing: 'dalli' }]);
});
