import { apiOf } from './support/api';
import { expect, test } from './support/test';

const settingsFor = (engine, ...caches) => ({
  poll: '250ms',
  clusters: [{ id: 'web', engine, servers: caches.map(({ address }) => address) }],
});

/** Keeps up the traffic until the advice satisfies `ready`. */
const adviceUnder = (product, work, ready) =>
  expect
    .poll(
      async () => {
        await work();
        return ready(await apiOf(product).get('/clusters/web/advice'));
      },
      { intervals: [100], timeout: 30_000 },
    )
    .toBe(true);

test('a badly set-up memcached gets its findings, and a size to try', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const flags = ['-f', '2', '-o', 'slab_automove=0,track_sizes'];
  const [first, second] = [await startMemcached(flags), await startMemcached(flags)];
  await first.fill('secret:', 20_000, 800);
  await expect(first.set('big', 'x'.repeat(1_100_000))).rejects.toThrow('too large');
  const product = await startProduct({ settings: settingsFor('memcached', first, second) });
  await adviceUnder(
    product,
    () => first.read('secret:absent', 200),
    ({ findings }) => findings.some(({ id }) => id === 'hit-ratio'),
  );
  expect(JSON.stringify(await apiOf(product).get('/clusters/web/advice'))).not.toContain('secret');

  await page.goto(`${product.url}/clusters/web/advice`);
  const finding = (name) => page.getByRole('article', { name });
  await expect(page.getByRole('region', { name: 'Do I need more memory?' })).toContainText('Nothing was evicted');
  await expect(page.getByRole('article').first()).toHaveAccessibleName('The hit ratio is under 90%');
  await expect(finding('chunk rounding')).toContainText(
    /-f 1\.\d+ -n \d+ would save about \d+ MB, going by stats sizes/,
  );
  await expect(finding('too large')).toContainText('-I 2m');
  await expect(finding('more of the items')).toContainText('20,000 items');
  await expect(finding('automove')).toContainText(`${first.address}, ${second.address}: slab_automove is 0`);
  await expect(finding('automove').getByRole('link', { name: 'Tools' })).toHaveAttribute('href', /\/tools\?node=/);

  const calculator = page.getByRole('region', { name: 'Sizing calculator' });
  await expect(calculator.getByLabel('Items')).toHaveValue('20,000');
  await expect(calculator).toContainText('-m 19');
  await calculator.getByLabel('Items').fill('2000000');
  await expect(calculator).toContainText('-m 1833');
  await page.reload();
  await expect(calculator).toContainText('-m 1833');
  await calculator.getByLabel('Nodes').fill('0');
  await expect(calculator).toContainText('Give “Nodes” a number from 1');
  await calculator.getByRole('button', { name: 'Use live figures' }).click();
  await expect(calculator).toContainText('-m 19');
});

test('a full Redis that cannot evict needs memory, and its findings follow its policy', async ({
  page,
  startRedis,
  startProduct,
}) => {
  const cache = await startRedis(['--maxmemory', '4mb']);
  let written = 0;
  const write = () =>
    Promise.allSettled(Array.from({ length: 200 }, () => cache.client.set(`k:${written++}`, 'x'.repeat(8000))));
  const product = await startProduct({ settings: settingsFor('redis', cache) });
  await adviceUnder(product, write, ({ findings }) => findings[0]?.severity === 'critical');

  await page.goto(`${product.url}/clusters/web/advice`);
  await expect(page.getByRole('region', { name: 'Do I need more memory?' })).toContainText('writes are being refused');
  await expect(page.getByRole('article', { name: 'Writes fail' })).toContainText('maxmemory-policy allkeys-lru');
  await cache.client.config('SET', 'maxmemory-policy', 'volatile-lru');
  await expect(page.getByRole('article', { name: 'Most keys can never be evicted' })).toContainText('0% of');
  await expect(page.getByRole('article', { name: 'Writes fail' })).toHaveCount(0);
});

test('healthy default servers get a short page', async ({ page, startMemcached, startRedis, startProduct }) => {
  const [memcached, redis] = [await startMemcached(), await startRedis()];
  await Promise.all([memcached.fill('k:', 500), redis.client.set('k', 'v')]);
  const hits = () => Promise.all(Array.from({ length: 200 }, () => redis.client.get('k')));
  for (const { settings, work, suggestions } of [
    { settings: settingsFor('memcached', memcached), work: () => memcached.read('k:1', 2000), suggestions: [] },
    { settings: settingsFor('redis', redis), work: hits, suggestions: ['There is no memory limit'] },
  ]) {
    const product = await startProduct({ settings });
    await adviceUnder(product, work, ({ passed }) => passed.includes('Hit ratio'));
    await page.goto(`${product.url}/clusters/web/advice`);
    const findings = page.getByRole('region', { name: 'Findings' });
    await expect(findings).toContainText('Nothing needs fixing.');
    await expect(findings).toContainText('Public bind without a login');
    await expect(findings.getByRole('article').getByRole('heading')).toHaveText(suggestions);
  }
});
