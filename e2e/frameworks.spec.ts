import { createHash } from 'node:crypto';
import type { Locator } from '@playwright/test';
import { replay, writtenTo } from '@/lib/keyspace/frameworks/testing/applications';
import { drupalItem, drupalKey, type Entry, splitItem } from '@/lib/keyspace/frameworks/testing/drupal-data';
import type { TestMemcached } from './support/caches';
import type { Product, ProductOptions } from './support/product';
import { expect, test } from './support/test';

const nodeKey = (site: string) => drupalKey(site, 'render', 'entity_view:node:1');
const cakeItem = `blog_${createHash('md5').update('comment1_post1').digest('hex')}latest`;

async function start(
  startMemcached: () => Promise<TestMemcached>,
  startProduct: (options: ProductOptions) => Promise<Product>,
) {
  const cache = await startMemcached();
  const longId = 'response:[route]=view.frontpage:'.repeat(10);
  await cache.setMany([
    ...['a', 'ab'].map((site): Entry => [nodeKey(site), drupalItem('entity_view:node:1')]),
    [drupalKey('a', 'render_more', longId), drupalItem(longId)],
    [drupalKey('a', 'memcache_bin_timestamps', 'render'), '1700000000.5'],
    ...splitItem('a', 'data', 'views_data', 'x'.repeat(500_000), ['config:views']),
    ['blog_post', '1'],
    ['blog_comment', '1'],
  ]);
  await cache.set(cakeItem, 'v', 3600);
  const { url } = await startProduct({
    settings: { clusters: [{ id: 'web', engine: 'memcached', servers: [cache.address] }] },
  });
  return { cache, url, keysUrl: `${url}/clusters/web/keys` };
}

test('clear a bin, a site, a group and a prefix', async ({ page, startMemcached, startProduct }) => {
  const { cache, url, keysUrl } = await start(startMemcached, startProduct);
  await page.goto(`${keysUrl}?view=namespaces`);
  const dialog = page.getByRole('dialog');
  const site = page.getByRole('region', { name: 'Drupal a', exact: true });
  const blog = page.getByRole('region', { name: 'CakePHP blog_' });
  async function clear(card: Locator, name: string, preview: string, outcome: string) {
    await card.getByRole('button', { name, exact: true }).click();
    await expect(dialog).toContainText(preview);
    await dialog.getByRole('textbox', { name: /confirm/i }).fill('web');
    await dialog.getByRole('button', { name: /^(Delete|Clear)/ }).click();
    await expect(dialog).toContainText(outcome);
    await dialog.getByRole('button', { name: 'Close' }).first().click();
  }

  await expect(site).toContainText('6 keys');
  await clear(site, 'Clear bin render', 'entity_view', 'Deleted 1 of 1 key.');
  await clear(site, 'Clear site a', 'invalidates every item of that bin', 'Deleted 5 of 5 keys.');
  await expect(site).toHaveCount(0);
  expect(await cache.get(nodeKey('ab'))).not.toBeNull();

  await clear(blog, 'Clear group post', 'blog_post', 'The group is cleared');
  await expect(blog).toContainText('counter at 2');
  expect(await Promise.all(['blog_post', 'blog_comment', cakeItem].map(cache.get))).toEqual(['2', '1', 'v']);
  const { entries } = await (await fetch(`${url}/api/v1/audit?action=clear-group`)).json();
  expect(entries[0]).toMatchObject({ action: 'clear-group', outcome: 'ok', target: expect.stringContaining('post') });
  await clear(blog, 'Clear prefix blog_', '2 marker keys', 'Deleted 3 of 3 keys.');
});

test("read, search and select Drupal's keys", async ({ page, startMemcached, startProduct }) => {
  const { keysUrl } = await start(startMemcached, startProduct);
  await page.goto(keysUrl);
  const keys = page.getByRole('table', { name: 'Keys' });
  await expect(keys.getByRole('button', { name: /^hashed ?a:render_more:-/ })).toBeVisible();

  await keys.getByRole('checkbox', { name: /memcache_bin_timestamps/ }).click();
  await page.getByRole('button', { name: 'Delete selected…' }).click();
  await expect(page.getByRole('dialog')).toContainText('the bin "render"');
  await page.getByRole('button', { name: 'Cancel' }).click();

  await page.getByRole('searchbox', { name: 'Search keys' }).fill('data:-views');
  await page.getByRole('button', { name: "Search Drupal's keys" }).click();
  await keys.getByRole('button', { name: /^a:data:- ?views_data$/ }).click();
  const meaning = page.getByRole('group', { name: 'Meaning' });
  await expect(meaning).toContainText('Stored in 2 parts, and shown whole.');
  await expect(meaning).toContainText('config:views');
});

test('real applications share a cache, and only CakePHP is offered a Clear', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const cache = await startMemcached();
  await replay(cache, writtenTo('memcached'));
  await cache.set('cake_cache:tag:orders:key', 'of a Laravel application named Cake');
  const { url } = await startProduct({
    settings: { clusters: [{ id: 'web', engine: 'memcached', servers: [cache.address] }] },
  });
  await page.goto(`${url}/clusters/web/keys?view=namespaces`);
  await page.getByRole('button', { name: /^Show all \d+ prefixes/ }).click();
  const card = (name: string) => page.getByRole('region', { name, exact: true });
  await expect(card('Laravel acme-shop-cache-')).toContainText('9 keys');
  await expect(card('Symfony kT3x-Qm9Zb:')).toContainText('5 keys');
  await expect(page.getByRole('button', { name: /^Clear prefix/ })).toHaveCount(2);
  await expect(page.getByRole('button', { name: 'Clear prefix blog_' })).toBeEnabled();
  await expect(page.getByRole('button', { name: 'Clear prefix cake_' })).toBeDisabled();

  await card('WordPress blog7_').getByRole('link', { name: 'blog7_' }).click();
  await expect(page.getByRole('table', { name: 'Keys' }).getByRole('button', { name: /blog7_/ })).toHaveCount(11);
});
