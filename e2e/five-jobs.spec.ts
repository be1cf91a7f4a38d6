// What people come for. Each job starts on the first page and goes on by what is visible there.

import { setTimeout as sleep } from 'node:timers/promises';
import { searchKeys } from './support/actions';
import { PROMPTLY } from './support/api';
import { expect, test } from './support/test';

const clusterOf = (id, ...caches) => ({ id, engine: 'memcached', servers: caches.map(({ address }) => address) });
const watching = (...clusters) => ({ settings: { poll: '500ms', clusters } });

const sideBar = (page) => page.getByRole('navigation', { name: 'Main' });

async function openTab(page, cluster, tab) {
  await sideBar(page).getByRole('link', { name: cluster }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(cluster);
  await page.getByRole('navigation', { name: 'Cluster' }).getByRole('link', { name: tab }).click();
}

/** An application that repeats `work` until the test ends. */
function keepUp(cleanUps, work) {
  let working = true;
  const load = (async () => {
    for (let round = 0; working && round < 3600; round++) await Promise.all([work(round), sleep(100)]);
  })();
  cleanUps.push(async () => {
    working = false;
    await load;
  });
}

test('add my servers and see whether they are healthy', async ({ page, startMemcached, startRedis, startProduct }) => {
  const [first, second, redis] = [await startMemcached(), await startMemcached(), await startRedis()];
  await first.fill('page:', 30);
  await page.goto((await startProduct(watching())).url);
  const add = async (name, address, found) => {
    await page.getByLabel('Address').fill(address);
    await page.getByLabel('Name', { exact: true }).fill(name);
    await page.getByRole('button', { name: 'Test connection' }).click();
    await expect(page.getByText(found)).toBeVisible();
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    await expect(sideBar(page).getByRole('link', { name: `Healthy ${name}` })).toBeVisible();
  };

  await add('web', `${first.address}, ${second.address}`, 'Found memcached with 2 nodes');
  await sideBar(page).getByRole('link', { name: 'Add a cluster' }).click();
  await page.getByRole('button', { name: 'Add a cluster' }).click();
  await add('jobs', redis.address, 'Found redis with 1 node');
  await sideBar(page).getByRole('link', { name: 'Fleet' }).click();
  await expect(page.getByText('Everything is healthy')).toBeVisible();
  await expect(page.getByText('3 of 3 nodes up')).toBeVisible();

  await second.stop();
  await expect(page.getByText('web needs attention')).toBeVisible();
  await openTab(page, 'web', 'Overview');
  await expect(page.getByRole('row').filter({ hasText: second.address })).toContainText('Down');
  const hitRatio = page.getByRole('group', { name: 'Hit ratio' }).getByRole('status');
  const whileReading = () => first.read('page:1', 20).then(() => hitRatio.textContent());
  await expect.poll(whileReading, { intervals: [100] }).toBe('100%');
  expect(await first.stats()).toMatchObject({ curr_items: '30', cmd_set: '30' });
});

test('an eviction alert arrived: learn why and which keys, apply the advice, see it resolve', async ({
  page,
  startMemcached,
  startProduct,
  cleanUps,
}) => {
  const cache = await startMemcached(['-m', '16', '-t', '1', '-o', 'slab_automove=0']);
  await cache.fill('old:', 14_000, 1000);
  const rules = [{ id: 'evictions', metric: 'evictionsPerSec', above: 1, for: '1s', severity: 'warning' }];
  const { settings } = watching(clusterOf('web', cache));
  await page.goto((await startProduct({ settings: { ...settings, alerts: { rules } } })).url);
  keepUp(cleanUps, () => cache.fill('render:', 600, 8000));

  await page.getByRole('region', { name: 'Firing alerts' }).getByRole('link', { name: 'evicts' }).click();
  await expect(page.getByRole('region', { name: 'Diagnosis' })).toContainText('Memory is in the wrong slab class');
  await expect(page.getByRole('region', { name: 'Victims' })).toContainText('render:');

  await page.getByRole('button', { name: 'Move pages' }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText(/evicts up to [\d,]+ items of class 12/);
  await dialog.getByLabel('Type web to confirm').fill('web');
  await dialog.getByRole('button', { name: 'Move pages', exact: true }).click();
  await expect(dialog).toContainText(/Moved \d+ pages from class 12 to class 21/);
  await dialog.getByRole('button', { name: 'Done' }).click();

  await expect(page.getByRole('main').getByText('While it fired:')).toBeVisible();
  await expect(sideBar(page).getByRole('link', { name: 'Healthy web' })).toBeVisible();
  const { evictions } = await cache.stats();
  await cache.fill('render:', 600, 8000);
  expect((await cache.stats()).evictions).toBe(evictions);

  await sideBar(page).getByRole('link', { name: 'Audit' }).click();
  await expect(page.getByRole('row').filter({ hasText: /move.*pages/i })).toHaveCount(1);
});

test('one user sees stale data: find the key, read it, delete it', async ({ page, startMemcached, startProduct }) => {
  const [first, second] = [await startMemcached(), await startMemcached()];
  await first.fill('user:', 300);
  await second.set('user:4242:profile', '{"plan":"<b>gold</b>"}');
  await second.set('user:4242:cart', '[]');
  await page.goto((await startProduct(watching(clusterOf('web', first, second)))).url);

  await openTab(page, 'web', 'Keys');
  await searchKeys(page, '4242');
  await expect(page.getByText('2 matching keys', { exact: true })).toBeVisible();
  await page.getByRole('table', { name: 'Keys' }).getByText('user:4242:profile').click();
  const drawer = page.getByRole('dialog');
  await expect(drawer.getByRole('region', { name: 'Value' })).toContainText('<b>gold</b>');
  await drawer.getByRole('button', { name: 'Delete…' }).click();
  await drawer.getByRole('button', { name: 'Delete key' }).click();
  await expect(page.getByText('Deleted from 1 node')).toBeVisible();

  expect([await second.get('user:4242:profile'), await second.get('user:4242:cart')]).toEqual([null, '[]']);
  expect((await first.stats()).curr_items).toBe('300');
});

test('after a deploy, clear one prefix on every node and nothing else', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const [first, second, other] = [await startMemcached(), await startMemcached(), await startMemcached()];
  const lookalikes = ['preview:1', 'views:1', 'view', 'View:1', 'old:view:1'];
  for (const cache of [first, second, other]) {
    await cache.fill(`view:${cache.port}:`, 150);
    await cache.setMany(lookalikes.map((key) => [key, 'kept']));
  }
  await page.goto((await startProduct(watching(clusterOf('web', first, second), clusterOf('blog', other)))).url);

  await openTab(page, 'web', 'Keys');
  await searchKeys(page, 'view:');
  await page.getByText('Prefix', { exact: true }).click();
  await expect(page).toHaveURL(/q=view%3A/);
  await expect(page.getByText('300 matching keys')).toBeVisible();
  await page.getByRole('button', { name: 'Delete matching…' }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('list', { name: 'Keys to delete' })).toContainText('view:');
  await dialog.getByLabel('to confirm').fill('web');
  await dialog.getByRole('button', { name: 'Delete 300 keys' }).click();

  for (const cache of [first, second]) {
    await expect(dialog.getByRole('listitem').filter({ hasText: cache.address })).toContainText('150 keys deleted');
    expect((await cache.stats()).curr_items).toBe(String(lookalikes.length));
    for (const key of lookalikes) expect(await cache.get(key), key).toBe('kept');
  }
  expect((await other.stats()).curr_items).toBe('155');
});

test('decide whether to buy more memory', async ({ page, startMemcached, startProduct, cleanUps }) => {
  const [small, double] = [await startMemcached(['-m', '4', '-t', '1']), await startMemcached(['-m', '8', '-t', '1'])];
  await page.goto((await startProduct(watching(clusterOf('small', small), clusterOf('double', double)))).url);

  // The same application on both: it reads 6 MB of items at random, and stores again what it missed.
  let seed = 1;
  const nextKey = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return `item:${seed % 1500}`;
  };
  keepUp(cleanUps, async () => {
    const keys = [...new Set(Array.from({ length: 150 }, nextKey))];
    for (const cache of [small, double]) {
      const reply = await cache.command(`get ${keys.join(' ')}`);
      await cache.setMany(keys.filter((key) => !reply.includes(`VALUE ${key} `)).map((key) => [key, 'x'.repeat(4000)]));
    }
  });
  const gets = async () => Number((await small.stats()).cmd_get);
  // A busy machine slows the application down, and the forecast needs its reads however long they take.
  test.slow();
  const patiently = { ...PROMPTLY, timeout: 150_000 };
  await expect.poll(gets, patiently).toBeGreaterThan(5000);

  const answer = page.getByRole('region', { name: 'Do I need more memory?' });
  await openTab(page, 'small', 'Advice');
  await expect(answer).toContainText(/Yes: (items in use|evictions cost|twice)|Probably: the cache is full/);
  await answer.getByRole('link', { name: 'Capture traffic' }).click();
  await page.getByLabel('Length of the capture').selectOption('300');
  await page.getByRole('button', { name: 'Start capture' }).click();
  await expect(page.getByText('Use your application now')).toBeVisible();
  const [smallBefore, doubleBefore] = [await small.stats(), await double.stats()];
  await expect.poll(gets, patiently).toBeGreaterThan(Number(smallBefore.cmd_get) + 12_000);
  await page.getByRole('button', { name: 'Stop capture' }).click();

  const forecast = page.getByText(/^Doubling memory takes the hit ratio/);
  const [, today, doubled] = /from ([\d.]+)% to >?([\d.]+)%/.exec(await forecast.innerText());
  const percentSince = (before, now) => (100 * (now.get_hits - before.get_hits)) / (now.cmd_get - before.cmd_get);
  expect(Math.abs(today - percentSince(smallBefore, await small.stats()))).toBeLessThan(5);
  expect(Math.abs(doubled - percentSince(doubleBefore, await double.stats()))).toBeLessThan(5);

  await openTab(page, 'double', 'Advice');
  await expect(answer).toContainText('Nothing was evicted, so more memory would not have saved a miss');
});
