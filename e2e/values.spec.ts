import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { drupalNamespaces } from '@/lib/demo/drupal-site';
import { serialize } from '@/lib/demo/encoders/php';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

interface Case {
  id: string;
  engine: 'memcached' | 'redis';
  flags: number | null;
  base64: string;
  layers: string[];
  contains: string[];
}

const corpus: Case[] = readFileSync(join(__dirname, '../lib/values/fixtures/values.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const caseOf = (name: string) => corpus.find(({ id }) => id === `open-${name}`) as Case;
const bytesOf = ({ base64 }: Case) => Buffer.from(base64, 'base64');

function viewerOf(page: Page, url: string) {
  const value = page.getByRole('region', { name: 'Value', exact: true });
  return {
    value,
    open: (cluster: string, name: string) =>
      page.goto(`${url}/clusters/${cluster}/keys?name=${encodeURIComponent(name)}`),
    show: (view: string) => value.getByRole('radiogroup').getByText(view, { exact: true }).click(),
    press: (name: string) => page.getByRole('dialog').getByRole('button', { name, exact: true }).click(),
    chips: value.getByRole('list', { name: 'Layers' }).getByRole('listitem'),
  };
}

test('what real clients wrote is shown, and comes back unchanged', async ({
  page,
  startMemcached,
  startRedis,
  startProduct,
}) => {
  const [memcached, redis] = [await startMemcached(), await startRedis()];
  for (const item of corpus) {
    if (item.flags === null) await redis.client.set(item.id, bytesOf(item));
    else await memcached.setMany([[item.id, bytesOf(item), item.flags]]);
  }
  const product = await startProduct({ args: [memcached.url, redis.url] });
  const api = apiOf(product);
  const { value, open, show, press, chips } = viewerOf(page, product.url);
  const read = ({ engine, id }: Case) => api.get(`/clusters/${engine}/key?name=${id}`);
  await Promise.all(['memcached', 'redis'].map((cluster) => api.polled(cluster)));

  await test.step('every case, through the API', async () => {
    expect(corpus).toHaveLength(73);
    for (const item of corpus) {
      const detail = await read(item);
      expect
        .soft(detail, item.id)
        .toMatchObject({ flags: item.flags, value: { layers: item.layers, truncated: false } });
      const missing = item.contains.filter((part) => !detail.value.text.includes(part));
      expect.soft(missing, item.id).toEqual([]);
      const { storedText } = detail.value;
      if (storedText !== null) expect.soft(Buffer.from(storedText), item.id).toEqual(bytesOf(item));
    }
  });

  await test.step('only what is stored as text can be edited as text', async () => {
    const plain = ['phpmemcached-string', 'phpmemcached-int', 'peclmemcache-float', 'memjs-json', 'memjs-empty'];
    for (const name of [...plain, 'spymemcached-int', 'phpmemcached-php-nested', 'memjs-gzip-json']) {
      expect((await read(caseOf(name))).value.storedText !== null, name).toBe(plain.includes(name));
    }
  });

  await test.step('a structure larger than a preview is read whole, up to a cap', async () => {
    const shown = async (text: string) => {
      await redis.client.set('large', text);
      return (await api.get('/clusters/redis/key?name=large')).value;
    };
    const padded = (megabytes: number) => ({ padding: 'x'.repeat(megabytes * 1e6), last: true });
    const whole = { truncated: false, storedText: null, tree: { size: 2 } };
    expect(await shown(serialize(padded(2)))).toMatchObject({ ...whole, layers: ['php-serialize'] });
    expect(await shown(JSON.stringify(padded(2)))).toMatchObject({ ...whole, layers: ['json'] });
    expect(await shown(serialize(padded(9)))).toMatchObject({
      truncated: true,
      tree: null,
      problem: expect.stringContaining('whole value'),
    });
  });

  await test.step('a spread of them, in the viewer', async () => {
    const names = [
      'phpmemcached-fastlz-igbinary-drupal',
      'phpsession-redis-php',
      'pymemcache-pickle5',
      'rails-redis-entry',
      'spymemcached-object',
    ];
    for (const item of names.map(caseOf)) {
      await open(item.engine, item.id);
      await expect(chips).toHaveCount(item.layers.length);
      await value.getByLabel('Search the value').fill(item.contains[1] ?? '');
      await expect(value.getByRole('tree')).toContainText(item.contains[1] ?? '');
      await show('Text');
      for (const part of item.contains) await expect(value).toContainText(part);
      await expect(value.locator('script')).toHaveCount(0);
    }
    await open('memcached', 'open-memjs-png');
    await expect(value.getByAltText('Preview of the value')).toHaveJSProperty(
      'naturalWidth',
      bytesOf(caseOf('memjs-png')).readUInt32BE(16),
    );
    await show('Hex');
    await expect(value).toContainText('000000 89 50 4e 47');
    await page.reload();
    await expect(value).toContainText('000000 89 50 4e 47');
  });

  await test.step('a download, put back, has the same bytes and flags', async () => {
    const item = caseOf('phpmemcached-fastlz-igbinary-drupal');
    const before = await read(item);
    await open(item.engine, item.id);
    await expect(chips).toHaveText(['FastLZ', 'igbinary']);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      value.getByRole('link', { name: 'Download' }).click(),
    ]);
    expect(readFileSync(await download.path())).toEqual(bytesOf(item));
    await press('Edit value');
    const form = page.getByRole('form', { name: 'Edit the value' });
    await expect(form).toContainText('Only its raw bytes can be replaced');
    await form.locator('input[type=file]').setInputFiles(await download.path());
    await press('Save');
    await expect(form).toBeHidden();
    const after = await read(item);
    expect(after.version).not.toBe(before.version);
    expect(after).toMatchObject({ flags: item.flags, value: { hex: { stored: item.base64 } } });
  });

  await test.step('JSON keeps its digits when indented and when edited', async () => {
    const json = '{"id":9223372036854775807,"price":1.50}';
    await memcached.setMany([['order', json, 6]]);
    await open('memcached', 'order');
    await show('Text');
    await value.getByLabel('Indent').check();
    await expect(value).toContainText('"id": 9223372036854775807, "price": 1.50');
    await press('Edit value');
    await page.getByLabel('New value').press('Control+End');
    await page.keyboard.press('ArrowLeft');
    await page.keyboard.type(',"paid":true');
    await press('Save');
    await expect.poll(() => memcached.get('order')).toBe(json.replace('}', ',"paid":true}'));
    expect(await memcached.command('mg order f')).toBe('HD f6\r\n');
  });

  await test.step('a wrong override says why, and can be undone', async () => {
    await open('memcached', 'open-memjs-gzip-json');
    await value.getByLabel('Read as').selectOption('pickle');
    await expect(value.getByRole('status').filter({ hasText: 'Not decoded' })).toBeVisible();
    await expect(value).toContainText('000000 1f 8b');
    await value.getByLabel('Read as').selectOption('');
    await expect(chips).toHaveText(['gzip', 'JSON']);
    expect((await api.send('GET', '/clusters/memcached/key?name=order&as=exe')).status).toBe(400);
  });
});

test('a large tree is searched and walked by keyboard, and members are decoded', async ({
  page,
  startRedis,
  startProduct,
}) => {
  const { client, url } = await startRedis();
  const rows = Array.from({ length: 1300 }, (_, id) => ({ id, name: `row-${id}` }));
  await client.set('rows', gzipSync(JSON.stringify(rows)));
  await client.hset('job', 'payload', gzipSync(serialize({ task: 'send-mail' })));
  const { value, open } = viewerOf(page, (await startProduct({ args: [url] })).url);
  await open('redis', 'rows');
  const [tree, chosen] = [value.getByRole('tree'), value.getByRole('treeitem', { selected: true })];
  for (const key of ['End', 'ArrowRight', 'End']) await tree.press(key);
  await expect(chosen).toHaveText('name: "row-1299"');
  for (const key of ['ArrowLeft', 'ArrowLeft']) await tree.press(key);
  await expect(chosen).toHaveAttribute('aria-expanded', 'false');
  await value.getByRole('button', { name: 'Expand all' }).click();
  expect(await tree.getByRole('treeitem').count()).toBeLessThan(100);
  await value.getByLabel('Search the value').fill('ROW-1234');
  await expect(tree.getByRole('treeitem')).toHaveText(['1,300 items', '1234: 2 keys', 'name: "row-1234"']);

  await open('redis', 'job');
  await expect(page.getByRole('table', { name: 'Members' })).toContainText('send-mail');
});

test('a split Drupal item is shown whole, and a marker warns before it is deleted', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const cache = await startMemcached();
  const names: string[] = [];
  for (const { keys, key, value } of drupalNamespaces().filter(({ keys }) => keys < 10)) {
    for (let rank = 0; rank < keys; rank++) {
      const { data, flags } = value(rank) as { data: Buffer; flags: number };
      await cache.setMany([[key(rank), data, flags]]);
      names.push(key(rank));
    }
  }
  const { value, open, press } = viewerOf(page, (await startProduct({ args: [cache.url] })).url);
  await open('memcached', 'magazine%3Adiscovery%3A-route_map');
  await value.getByLabel('Search the value').fill('/reviews/alpine-jacket-1');
  await expect(value.getByRole('tree')).toContainText('data: 2,000 items');
  await expect(page.getByRole('group', { name: 'Meaning' })).toContainText(/route_match.*3 parts, and shown whole/);

  await open('memcached', names[0] ?? '');
  await press('Delete…');
  await expect(page.getByRole('dialog').getByRole('status').filter({ hasText: /bin/ })).toBeVisible();
});
