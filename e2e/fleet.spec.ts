import type { TestMemcached } from './support/caches';
import { expect, test } from './support/test';

const SMALL = ['-t', '1', '-m', '8', '-o', 'hashpower=12'];
const clusterOf = (id: string, caches: TestMemcached[]) => ({
  id,
  engine: 'memcached',
  servers: caches.map(({ address }) => address),
});

test('a large cluster has a heat map, and lists that sort, filter and stay short', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const caches: TestMemcached[] = [];
  while (caches.length < 22) caches.push(await startMemcached(SMALL));
  const [failing, fullest] = caches.slice(-2) as [TestMemcached, TestMemcached];
  await fullest.fill('a:', 40);
  const product = await startProduct({ settings: { poll: '500ms', clusters: [clusterOf('web', caches)] } });
  await page.goto(`${product.url}/clusters/web`);
  const cells = page.getByRole('region', { name: 'Heat map' }).getByRole('link');
  const nodes = page.getByRole('region', { name: 'Nodes' });
  const rows = nodes.locator('tbody tr');

  await page.getByLabel('Metric of the heat map').selectOption('Items');
  await expect(cells).toHaveCount(22);
  await expect(cells.first()).toHaveAccessibleName(`web · ${fullest.address} · 40`);
  await expect(rows).toHaveCount(20);

  await test.step('the worst comes first, but not under the pointer', async () => {
    await rows.first().hover();
    await failing.kill();
    await expect(cells.first()).toHaveAccessibleName(`web · ${failing.address} · down`);
    await expect(rows.filter({ hasText: failing.address })).toHaveCount(0);
    await page.mouse.move(0, 0);
    await expect(rows.first()).toContainText(failing.address);
  });

  await test.step('sort and filter', async () => {
    await nodes.getByRole('button', { name: 'Items' }).click();
    await expect(rows.first()).toContainText(fullest.address);
    await nodes.getByRole('button', { name: 'Next page' }).click();
    await expect(rows).toHaveCount(2);
    await nodes.getByLabel('Filter nodes').fill('down');
    await expect(rows).toContainText([failing.address]);
    await expect(rows).toHaveCount(1);
  });

  await test.step('the keyboard reaches a node, and a chart’s readings', async () => {
    await cells.first().focus();
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('heading', { name: fullest.address })).toBeVisible();
    const items = page.getByRole('region', { name: 'Items' });
    await items.getByRole('application').press('End');
    await expect(items.getByRole('application')).toContainText(/\d\d:\d\d:\d\d\s*Stored 40/);
  });

  await test.step('the report, on a phone', async () => {
    await page.setViewportSize({ width: 390, height: 844 });
    await page.goto(`${product.url}/clusters/web/stats`);
    await expect(page.getByRole('link', { name: 'Stats' })).toBeInViewport({ ratio: 0.9 });
    await page.getByLabel('Sort nodes by').selectOption('Items');
    await expect(page.getByRole('row', { name: 'Items 40 40 0 0 0 0 0', exact: true })).toBeVisible();
    await page.getByLabel('Filter nodes').fill(fullest.address);
    await expect(page.getByRole('row', { name: 'Items 40 40', exact: true })).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  });
});

test('a fleet of many clusters puts the worst first, and asks for the history of few', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const [steady, failing] = [await startMemcached(SMALL), await startMemcached(SMALL)];
  await failing.kill();
  const clusters = Array.from({ length: 30 }, (_, at) => clusterOf(`c${at}`, [at === 29 ? failing : steady]));
  const product = await startProduct({ settings: { poll: '500ms', clusters } });
  const health = async () => (await (await page.request.get(`${product.url}/api/v1/clusters`)).json()).clusters;
  await expect.poll(async () => JSON.stringify(await health())).not.toContain('"pending"');
  const histories = new Set<string>();
  page.on('request', (request) => request.url().includes('/history') && histories.add(new URL(request.url()).pathname));
  await page.goto(product.url);
  const rows = page.getByRole('region', { name: 'All clusters' }).locator('tbody tr');
  await expect(rows).toHaveCount(25);
  await expect(rows.first()).toContainText(/c29.*Down/);
  await expect(page.getByRole('region', { name: 'Heat map' }).getByRole('link')).toHaveCount(30);
  await expect.poll(() => histories.size).toBe(2);
});

test('fifty viewers add no command to a cache', async ({ startMemcached, startProduct }) => {
  const cache = await startMemcached(SMALL);
  // With no census or second poll in the test's time, whatever else the cache is sent is the viewers' doing.
  const product = await startProduct({
    settings: { poll: '5m', census: false, clusters: [clusterOf('web', [cache])] },
  });
  const api = `${product.url}/api/v1`;
  const bytesRead = async () => Number((await cache.stats()).bytes_read);
  const sentDuring = async (work: () => Promise<unknown>) => {
    const before = await bytesRead();
    await work();
    return (await bytesRead()) - before - 'stats\r\nmn\r\n'.length;
  };
  await expect.poll(async () => (await (await fetch(`${api}/clusters/web`)).json()).coverage.up).toBe(1);
  await expect.poll(() => sentDuring(() => new Promise((resolve) => setTimeout(resolve, 300)))).toBe(0);

  const view = async (_: unknown, at: number) => {
    const reader = (await fetch(`${api}/events${at % 2 ? '?metrics=items' : ''}`)).body?.getReader();
    expect(Buffer.from((await reader?.read())?.value ?? []).toString()).toContain(cache.address);
    for (const path of ['', '/report']) expect((await fetch(`${api}/clusters/web${path}`)).status).toBe(200);
    await reader?.cancel();
  };
  expect(await sentDuring(() => Promise.all(Array.from({ length: 50 }, view)))).toBe(0);
});
