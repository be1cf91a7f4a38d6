import { expect, test } from './support/test';

const watching = (...servers: { address: string }[]) => ({
  settings: {
    poll: '500ms',
    alerts: {
      rules: [
        { id: 'node-down', metric: 'up', below: 1, for: '1s', resolveAfter: '1s', severity: 'critical' },
        { id: 'restart', enabled: false },
      ],
    },
    clusters: [{ id: 'web', engine: 'memcached', servers: servers.map(({ address }) => address) }],
  },
});

test('a node that goes down is announced, with its cause, until it is back', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const [steady, failing] = [await startMemcached(), await startMemcached()];
  const product = await startProduct(watching(steady, failing));
  await page.goto(product.url);
  await expect(page.getByText('Everything is healthy')).toBeVisible();
  await page.getByRole('main').getByRole('link', { name: 'web' }).click();
  await expect(page).toHaveTitle('web · Cachescope');

  await failing.kill();
  // First, because a toast goes away by itself.
  await expect(page.getByText('Firing: node-down on web')).toBeVisible();
  await expect(page.getByText('totals cover 1 of 2 nodes, 1 down')).toBeVisible();
  await expect(page.getByRole('row', { name: failing.address })).toContainText(/Down.*refused/);
  await expect(page.getByRole('link', { name: 'Alerts 1 firing' })).toBeVisible();
  await page.getByRole('region', { name: 'Firing alerts' }).getByRole('link').first().click();
  await expect(page.getByText('A gap is a time without an answer')).toBeVisible();
  await page.getByRole('link', { name: 'Open the node' }).click();
  await expect(page.getByRole('heading', { name: failing.address })).toBeVisible();

  await failing.restart();
  await expect(page.getByText('Resolved: node-down on web')).toBeVisible();
  await page.getByRole('link', { name: 'Alerts', exact: true }).click();
  await expect(page.getByRole('region', { name: 'Resolved' })).toContainText(failing.address);
});

test('the charts share one cursor and keep their range in the URL', async ({ page, startMemcached, startProduct }) => {
  const product = await startProduct(watching(await startMemcached()));
  await page.goto(`${product.url}/clusters/web`);
  await page.getByText('5 min', { exact: true }).click();
  await expect(page).toHaveURL(/range=5m/);
  const items = page.getByRole('region', { name: 'Items' });
  await expect(items).toContainText('Stored 0');
  const hitRatio = page.getByRole('region', { name: 'Hit ratio' });
  await expect(hitRatio).toContainText('100%');
  await hitRatio.getByRole('application').hover();
  await expect(items).toContainText(/\w{3} \d+, \d\d:\d\d:\d\d/);
});

test('figures stand still while paused, and come back after a lost connection', async ({
  page,
  startMemcached,
  startProduct,
  allowConsoleError,
}) => {
  allowConsoleError(/net::ERR_/);
  const cache = await startMemcached();
  const product = await startProduct(watching(cache));
  await page.goto(`${product.url}/clusters/web`);
  const evictions = page.getByRole('group', { name: 'Evictions' });
  await expect(evictions).toContainText('0 items stored');

  await page.getByRole('button', { name: 'Pause live updates' }).click();
  await cache.fill('a:', 7);
  const cluster = async () => (await page.request.get(`${product.url}/api/v1/clusters/web`)).json();
  await expect.poll(async () => (await cluster()).totals.items).toBe(7);
  await expect(evictions).toContainText('0 items stored');
  await page.getByRole('button', { name: 'Resume', exact: true }).click();
  await expect(evictions).toContainText('7 items stored');

  const banner = page.getByText('Lost the connection');
  await product.stop();
  await expect(banner).toBeVisible();
  await cache.fill('b:', 2);
  await product.restart();
  await expect(banner).toBeHidden();
  await expect(evictions).toContainText('9 items stored');

  await test.step('a server that goes silent without closing the stream is lost too', async () => {
    const live = page.getByText(/^Live, every/);
    await expect(live).toBeVisible();
    // A request that the page sends during the freeze may have run out of time when the server thaws.
    allowConsoleError(/status of 408/);
    product.signal('SIGSTOP');
    try {
      await expect(banner).toBeVisible();
      await expect(live).toBeHidden();
      await cache.fill('c:', 2);
    } finally {
      product.signal('SIGCONT');
    }
    await expect(evictions).toContainText('11 items stored');
    await expect(banner).toBeHidden();
    await expect(live).toBeVisible();
  });
});

test('a phone reaches the report and searches raw stats', async ({ page, startMemcached, startProduct }) => {
  const cache = await startMemcached(['-c', '321']);
  await cache.fill('a:', 12);
  const product = await startProduct(watching(cache));
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto(product.url);
  await expect(page.getByText('Everything is healthy')).toBeVisible();
  await page.getByRole('button', { name: 'Menu' }).click();
  await page.getByRole('dialog').getByRole('link', { name: 'web' }).click();
  await page.getByRole('link', { name: 'Stats' }).click();
  await expect(page).toHaveTitle('Stats · web · Cachescope');
  await expect(page.getByRole('row', { name: 'Items 12 12' })).toBeVisible();

  const raw = page.getByRole('region', { name: 'Raw stats' });
  await raw.getByText('Settings', { exact: true }).click();
  await raw.getByRole('searchbox').fill('most connections');
  await expect(raw.locator('tbody tr')).toHaveText([/^maxconns321/]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
});
