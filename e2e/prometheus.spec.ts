import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startPrometheus } from '@/lib/servers/prometheus';
import { expect, test } from './support/test';

const TOKEN = 'scraper-token-0123456789abcdef0123456789';

test('charts come from a Prometheus that scrapes the product, and its outage leaves the rest running', async ({
  page,
  startMemcached,
  startProduct,
  cleanUps,
  allowConsoleError,
}) => {
  test.slow();
  allowConsoleError(/status of 502.*\/history/);
  const cache = await startMemcached();
  await cache.fill('user:', 7, 10);
  const prometheus = await startPrometheus({
    scrape_interval: '1s',
    authorization: { credentials: TOKEN },
    file_sd_configs: [{ files: ['targets.json'], refresh_interval: '1s' }],
  });
  cleanUps.push(prometheus.stop);
  const product = await startProduct({
    settings: {
      poll: '250ms',
      clusters: [{ id: 'web', engine: 'memcached', servers: [cache.address] }],
      auth: { tokens: [{ name: 'scraper', token: TOKEN, role: 'viewer' }] },
      history: { prometheus: { url: `http://127.0.0.1:${prometheus.port}`, token: 'sesame', scrapeInterval: '1s' } },
    },
  });
  writeFileSync(join(prometheus.dir, 'targets.json'), JSON.stringify([{ targets: [new URL(product.url).host] }]));
  const headers = { authorization: `Bearer ${TOKEN}` };
  const get = (path: string) => fetch(`${product.url}${path}`, { headers });
  const api = async (path: string) => (await get(`/api/v1/clusters/web${path}`)).json();

  expect((await fetch(`${product.url}/metrics`, { redirect: 'manual' })).status).toBe(401);
  await expect
    .poll(async () => (await get('/metrics')).text())
    .toMatch(/^memcached_current_items\{cluster="web",.* 7$/m);
  await expect.poll(async () => (await api('/history')).points?.length, { timeout: 60_000 }).toBeGreaterThan(2);
  expect((await api('/history')).points.at(-1)).toMatchObject({ items: 7, peaks: { evictionsPerSec: 0 } });

  await page.setExtraHTTPHeaders(headers);
  const read = page.waitForResponse(/\/history\?/);
  await page.goto(`${product.url}/clusters/web`);
  expect((await (await read).json()).points.at(-1).peaks).toBeDefined();
  await expect(page.getByRole('region', { name: 'Items', exact: true }).getByRole('application')).toBeVisible();
  const outage = page.getByText('Stored history could not be read. Prometheus cannot be reached.');
  await expect(outage).toBeHidden();

  await prometheus.kill();
  await expect.poll(async () => (await api('/history')).error?.code).toBe('unreachable');
  await page.reload();
  await expect(outage).toBeVisible({ timeout: 30_000 });
  await cache.fill('more:', 300, 10);
  await expect(page.getByText('307', { exact: true }).first()).toBeVisible();
  const advice = await get('/api/v1/clusters/web/advice');
  expect([advice.status, (await advice.text()).includes('Prometheus')]).toEqual([200, false]);
  expect(product.output()).not.toContain('sesame');

  await prometheus.restart();
  await expect.poll(async () => (await api('/history')).points?.[0]?.items, { timeout: 30_000 }).toBe(7);
  await page.reload();
  await expect(page.getByRole('region', { name: 'Items', exact: true }).getByRole('application')).toBeVisible();
  await expect(outage).toBeHidden();
});
