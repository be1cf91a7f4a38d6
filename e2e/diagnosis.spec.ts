import { apiOf } from './support/api';
import { expect, test } from './support/test';

const settingsFor = (cluster, rule = {}) => ({
  poll: '500ms',
  clusters: [{ id: 'web', ...cluster }],
  alerts: {
    rules: [{ id: 'evictions', metric: 'evictionsPerSec', above: 1, for: '1s', severity: 'warning', ...rule }],
  },
});

/** Keeps the cache evicting until its alert's diagnosis satisfies `ready`. */
async function alertUnder(api, work, ready) {
  let [alert, round] = [undefined, 0];
  await expect
    .poll(
      async () => {
        await work(round++);
        alert = (await api.get('/alerts')).alerts.find(({ rule, state }) => rule === 'evictions' && state === 'firing');
        return Boolean(alert?.diagnosis && ready(alert.diagnosis));
      },
      { intervals: [100], timeout: 30_000 },
    )
    .toBe(true);
  return alert;
}

test('an eviction alert names the starved class and its victims, and leads to both', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const cache = await startMemcached(['-m', '16', '-t', '1', '-o', 'slab_automove=0']);
  await cache.fill('old:', 14_000, 1000);
  const product = await startProduct({ settings: settingsFor({ engine: 'memcached', servers: [cache.address] }) });
  const alert = await alertUnder(
    apiOf(product),
    () => cache.fill('render:', 600, 8000),
    ({ cause, victims }) => cause === 'slab-imbalance' && victims.length > 0,
  );

  await page.goto(`${product.url}/alerts/${alert.id}`);
  const diagnosis = page.getByRole('region', { name: 'Diagnosis' });
  await expect(diagnosis).toContainText('Memory is in the wrong slab class');
  await expect(diagnosis).toContainText('slabs reassign 12 21');
  const victims = page.getByRole('region', { name: 'Victims' });
  await expect(victims).toContainText(/A sample of [\d,]+ evicted keys/);
  await victims.getByRole('link', { name: 'render:' }).click();
  await expect(page).toHaveURL(/\/clusters\/web\/keys\?q=render%3A&by=namespace/);
  await page.goBack();
  await page.getByRole('link', { name: '8.67 kB class' }).click();
  await expect(page).toHaveURL(/\/clusters\/web\/memory\?.*slab=21/);
});

test("Redis's eviction events are turned on by a confirmed, recorded action", async ({
  page,
  startRedis,
  startProduct,
}) => {
  const cache = await startRedis(['--maxmemory', '4mb', '--maxmemory-policy', 'allkeys-lru']);
  // Nothing evicts while the browser works, and the alert must last however long that takes.
  const settings = settingsFor({ engine: 'redis', servers: [cache.address] }, { resolveAfter: '1h' });
  const product = await startProduct({ settings });
  const api = apiOf(product);
  const write = (round) =>
    Promise.all(Array.from({ length: 100 }, (_, at) => cache.client.set(`cart:${round}:${at}`, 'x'.repeat(10_000))));
  const flags = async () => (await cache.client.config('GET', 'notify-keyspace-events'))[1];
  const alert = await alertUnder(api, write, ({ sample }) => sample.canEnable);

  const unconfirmed = await api.send('POST', `/clusters/web/nodes/${alert.node}/eviction-events`, {});
  expect([unconfirmed.body.error.code, await flags()]).toEqual(['not-confirmed', '']);

  await page.goto(`${product.url}/alerts/${alert.id}`);
  await page.getByRole('button', { name: 'Turn on eviction events' }).click();
  await page.getByLabel('Type web to confirm').fill('web');
  await page.getByRole('button', { name: 'Turn on events' }).click();
  await expect(page.getByText('Keys evicted from now on are sampled')).toBeVisible();
  expect(await flags()).toBe('eE');
  expect((await api.get('/audit')).entries[0]).toMatchObject({ action: 'enable-eviction-events', outcome: 'ok' });

  const { diagnosis } = await alertUnder(api, write, ({ sample }) => sample.size > 0);
  expect(diagnosis.victims).toEqual([{ namespace: 'cart:', share: 1 }]);
});
