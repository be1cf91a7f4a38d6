import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

const KEYS = 100_000;
/** Before 1.6.26, memcached's dump is read to its end unless over 16 MB of it remain. */
const PADDING = { memcached: 'x'.repeat(200), redis: 'x'.repeat(24) };

for (const [engine, padding] of Object.entries(PADDING)) {
  test(`a large ${engine} opens on a sample, and is listed only when asked`, async ({
    page,
    cleanUps,
    startMemcached,
    startRedis,
    startProduct,
  }) => {
    const names = Array.from({ length: KEYS }, (_, id) => `${id % 4 ? 'session' : 'preview'}:${id}:${padding}`);
    const cache = engine === 'redis' ? await startRedis() : await startMemcached(['-o', 'hashpower=17']);
    if ('client' in cache) await cache.client.mset(names.flatMap((name) => [name, 'v']));
    else await cache.setMany(names.map((name) => [name, 'v']));

    let sentBytes = 0;
    const relay = createServer((product) => {
      const server = connect(cache.port, cache.host).on('data', ({ length }) => (sentBytes += length));
      product.pipe(server).pipe(product);
      for (const socket of [product, server]) {
        socket.on('error', () => {}).on('close', () => [product, server].map((each) => each.destroy()));
      }
    }).listen(0, '127.0.0.1');
    await once(relay, 'listening');
    cleanUps.push(async () => void relay.close());
    const servers = [`127.0.0.1:${(relay.address() as AddressInfo).port}`];
    const product = await startProduct({
      settings: { keys: { sampleAbove: 1000 }, census: false, clusters: [{ id: 'web', engine, servers }] },
    });
    await apiOf(product).polled('web');

    // As a link from an alert does.
    await page.goto(`${product.url}/clusters/web/keys?q=preview:&by=namespace`);
    await expect(page.getByText(/^This is a sample: about/)).toBeVisible();
    await expect(page.getByText(/^[\d,]+ matching keys in the sample$/)).toBeVisible();
    await expect(page.getByText(/^~2[2-8]k keys in the cache$/)).toBeVisible();
    await page.getByRole('button', { name: 'Delete matching…' }).click();
    await expect(page.getByRole('dialog')).toContainText('whole cache, not on the sample. Counting the matches reads');
    await page.getByRole('button', { name: 'Cancel' }).click();

    await page.getByText('Namespaces', { exact: true }).click();
    const sessions = page.getByRole('row').filter({ hasText: 'session:' }).getByRole('cell').nth(1);
    await expect(sessions).toHaveText(/^~(6[89]|7\d|8[0-2])k$/);
    await page.getByText('Insights', { exact: true }).click();
    await expect(page.getByRole('region', { name: 'Largest keys in the sample' })).toBeVisible();
    await expect(page.getByText(/^A full scan reads about 100k keys in roughly .* 9.54 MB/)).toBeVisible();

    await page.getByText('List', { exact: true }).click();
    await page.getByRole('searchbox', { name: 'Search keys' }).fill('nowhere:');
    await expect(page.getByText('No match in the sample')).toBeVisible();
    const beforeAsking = sentBytes;

    await page.getByRole('button', { name: 'Search every key' }).click();
    await expect(page.getByText('No keys match')).toBeVisible();
    await expect(page.getByText('This is a search of the whole cache.')).toBeVisible();
    const beforeScan = sentBytes;

    await page.getByRole('button', { name: 'Clear filters' }).click();
    await page.getByRole('button', { name: 'Scan every key' }).click();
    await expect(page.getByText('100,000 keys', { exact: true })).toBeVisible();
    await expect(page.getByText('This is a full scan.')).toBeVisible();
    // memcached writes on into the socket buffers until it hears that the sample is complete.
    expect(beforeAsking, 'what the server sent unasked').toBeLessThan(0.9 * (sentBytes - beforeScan));
  });
}
