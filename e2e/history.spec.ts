import { readFileSync, rmSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { Marks } from '@/lib/history/marks';
import { SqliteHistory } from '@/lib/history/sqlite-history';
import { unknownMetrics } from '@/lib/model/metrics';
import { Store } from '@/lib/store/store';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

const watching = ({ address }: { address: string }, rules: object[] = []) => ({
  settings: { poll: '500ms', alerts: { rules }, clusters: [{ id: 'web', engine: 'memcached', servers: [address] }] },
});

/** 50 hours: 700 items, then 900 for the last 24; one spike of evictions; a silence with one sample in it. */
function seed(dataDir: string, now: number) {
  rmSync(dataDir, { recursive: true });
  const store = new Store(dataDir);
  const history = new SqliteHistory(store, () => MINUTE);
  for (let ago = 50 * 60; ago > 0; ago--) {
    if (ago > 240 && ago < 480 && ago !== 360) continue;
    const totals = { ...unknownMetrics, items: ago > 24 * 60 ? 700 : 900, evictionsPerSec: ago === 720 ? 4000 : 1 };
    const time = now - ago * MINUTE;
    history.record(time, [{ id: 'web', totals, nodes: [{ id: 'one', metrics: totals, sampledAt: time }] }]);
  }
  const marks = new Marks(store);
  const mark = { endTime: null, node: null, alertId: null };
  marks.add('web', { ...mark, time: now - 18 * HOUR, kind: 'flush', label: 'Flushed <b>' });
  marks.add('web', { ...mark, time: now - 18 * HOUR + 3 * MINUTE, kind: 'restart', label: 'Restarted' });
  store.close();
}

const chart = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const zoomOf = (page: Page) => ['from', 'to'].map((name) => Number(new URL(page.url()).searchParams.get(name)));

/** Moves the pointer to a share of the plot's width. */
async function pointAt(section: Locator, share: number) {
  await section.scrollIntoViewIfNeeded();
  const box = await section.getByRole('application').boundingBox();
  if (!box) throw new Error('The chart is not drawn');
  await section.page().mouse.move(box.x + 62 + share * (box.width - 66), box.y + 60, { steps: 3 });
}

test('a day of history shows its peaks, gaps and marks, and can be compared, zoomed and downloaded', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const product = await startProduct(watching(await startMemcached()));
  await product.stop();
  const now = Date.now();
  seed(product.dataDir, now);
  await product.restart();
  await page.goto(`${product.url}/clusters/web?range=24h`);
  const [items, evictions] = [chart(page, 'Items'), chart(page, 'Evictions')];

  await test.step('peaks and gaps', async () => {
    await expect(page.getByText(/^Means over/)).toBeVisible();
    await expect(evictions.locator('[data-layer=peaks]')).toBeAttached();
    await expect(evictions.getByText('4k/s')).toBeVisible();
    await expect(items.locator('[data-layer=lone]')).toBeAttached();
    await expect(items.locator('[data-layer=line]')).toHaveAttribute('d', /^(M[^M]+){3,}$/);
  });

  await test.step('comparison', async () => {
    await page.getByLabel('Compare with').selectOption('Day before');
    await expect(items.locator('[data-layer=earlier]')).toBeAttached();
    await pointAt(items, 0.4);
    await expect(items).toContainText(/Stored 900\s*Day before 700/);
    await page.getByLabel('Compare with').selectOption('Week before');
    await expect(page.getByText('No samples from the week before')).toBeVisible();
    await expect(items.locator('[data-layer=earlier]')).not.toBeAttached();
  });

  await test.step('drag, download and Back', async () => {
    await pointAt(items, 0.625);
    await page.mouse.down();
    await pointAt(items, 0.375);
    await page.mouse.up();
    await expect(page).toHaveURL(/from=\d+&to=\d+/);
    expect(zoomOf(page).map((time) => Math.round((now - time) / HOUR))).toEqual([15, 9]);
    await expect(items.locator('[data-layer=lone]')).not.toBeAttached();
    const link = page.getByRole('link', { name: 'Download CSV' });
    const [download] = await Promise.all([page.waitForEvent('download'), link.click()]);
    const [header = '', ...rows] = readFileSync(await download.path(), 'utf8')
      .trim()
      .split(/\r?\n/);
    const column = header.split(',').indexOf('items');
    expect(new Set(rows.map((row) => row.split(',')[column]))).toEqual(new Set(['900']));
    await page.goBack();
    await expect(page.getByText('The last 24 h')).toBeVisible();
  });

  await test.step('crowded marks part when zoomed', async () => {
    await items.getByRole('button', { name: /^2 events/ }).hover();
    await page.getByRole('menuitem', { name: 'Flushed <b>' }).click();
    await expect(items.getByRole('button', { name: /^(Flush|Restart),/ })).toHaveCount(2);
    await page.getByRole('button', { name: 'Reset zoom' }).click();
    await expect(page).not.toHaveURL(/from=/);
  });

  await test.step('dates by keyboard, on a phone', async () => {
    await page.setViewportSize({ width: 390, height: 844 });
    await page.getByRole('button', { name: 'Dates' }).press('Enter');
    const [from, to] = [page.getByLabel('From', { exact: true }), page.getByLabel('To', { exact: true })];
    await from.fill('2020-01-02T00:00');
    await to.fill('2020-01-01T00:00');
    await to.press('Enter');
    await expect(page.getByText('The end must come after the start.')).toBeVisible();
    await to.fill('2020-01-03T00:00');
    await to.press('Enter');
    await expect(page.getByText('Jan 2, 2020, 00:00 to Jan 3, 2020, 00:00')).toBeVisible();
    await expect(page.getByText('No samples are stored for this range.')).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  });
});

test('samples leave a drag alone, and a new alert is marked and leads to its chart', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const cache = await startMemcached();
  const product = await startProduct(watching(cache, [{ id: 'crowded', metric: 'items', above: 5, for: '1s' }]));
  await page.goto(`${product.url}/clusters/web`);
  const items = chart(page, 'Items');
  const line = items.locator('[data-layer=line]');
  await expect(line).toHaveAttribute('d', /L/);

  await pointAt(items, 0.2);
  await page.mouse.down();
  await pointAt(items, 0.8);
  const held = await line.getAttribute('d');
  await cache.fill('a:', 9);
  await expect(items).toContainText('Stored 9');
  expect(await line.getAttribute('d')).toBe(held);
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await expect(line).not.toHaveAttribute('d', held ?? '');
  await expect(page).not.toHaveURL(/from=/);

  await expect(items.getByRole('button', { name: /^Alert,/ })).toBeVisible();
  await page.getByRole('button', { name: 'Pause live updates' }).click();
  await items.getByRole('button', { name: /^Alert,/ }).hover();
  await page.getByRole('menuitem', { name: 'still firing' }).click();
  const { alerts } = await apiOf(product).get('/alerts');
  await expect(page).toHaveURL(`${product.url}/alerts/${alerts[0].id}`);
  await expect(items).toContainText('Threshold 5');
  await expect(items.locator('[data-layer=threshold]')).toBeAttached();
});
