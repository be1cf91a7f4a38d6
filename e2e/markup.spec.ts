import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { disguise } from '@/lib/engines/memcached/testing/disguise';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

const TAG = '<x-mark>';
/** It has no space, so it passes as a memcached key, a stat and a client's name. */
const MARKUP = `"'>${TAG}<img/src/onerror=alert()><script>alert()</script>`;

/** Notes each dialog, injected element and breach of the policy, even one that is gone a moment later. */
async function watchForHarm(page) {
  const harm: string[] = [];
  page.on('dialog', (dialog) => {
    harm.push('dialog');
    return dialog.dismiss();
  });
  await page.exposeFunction('noteHarm', (what) => harm.push(what));
  await page.addInitScript(`
    addEventListener('securitypolicyviolation', (event) => noteHarm(event.effectiveDirective));
    new MutationObserver(() => document.querySelector('x-mark, [onerror]') && noteHarm('element'))
      .observe(document, { childList: true, subtree: true });`);
  return harm;
}

const showsText = (part) => expect(part.getByText(TAG).filter({ visible: true }).first()).toBeVisible();

test("markup in memcached's keys, values, namespaces, traffic and stats stays text", async ({
  page,
  startMemcached,
  startProduct,
  cleanUps,
}) => {
  const harm = await watchForHarm(page);
  const cache = await startMemcached();
  const front = await disguise(cache, { version: (await cache.stats()).version + MARKUP, rewrite: (line) => line });
  cleanUps.push(front.stop);
  const [key, json] = [`${TAG}:${MARKUP}`, JSON.stringify({ [MARKUP]: MARKUP })];
  await cache.setMany([
    [key, MARKUP],
    ['json', json],
  ]);
  await cache.fill(`${TAG}:page`, 20);
  const product = await startProduct({ args: [`memcached://127.0.0.1:${front.endpoint.port}#web`, '--poll', '500ms'] });
  const api = apiOf(product);
  await api.polled('web');
  const open = (path) => page.goto(`${product.url}/clusters/web${path}`);
  const region = (name) => page.getByRole('region', { name, exact: true });

  await open('/stats?q=version');
  await showsText(region('Raw stats'));
  await open(`/keys?q=${encodeURIComponent(MARKUP)}&name=${encodeURIComponent(key)}`);
  await showsText(page.getByRole('table', { name: 'Keys' }));
  await expect(region('Value')).toContainText(MARKUP);
  const downloading = page.waitForEvent('download');
  await region('Value').getByRole('link', { name: 'Download' }).click();
  expect(readFileSync(await (await downloading).path(), 'utf8')).toBe(MARKUP);
  const raw = await fetch(`${product.url}/api/v1/clusters/web/key/raw?name=${encodeURIComponent(key)}`);
  expect(Object.fromEntries(raw.headers)).toMatchObject({
    'content-type': 'application/octet-stream',
    'content-disposition': expect.stringMatching(/^attachment; filename="[\w.-]+"$/),
    'content-security-policy': expect.stringContaining('sandbox'),
    'x-content-type-options': 'nosniff',
  });
  await open('/keys?name=json');
  await showsText(region('Value').getByRole('tree'));
  await open('/keys?view=insights');
  await showsText(region('Largest keys'));

  await open('/keys?view=namespaces');
  await showsText(page.getByRole('table', { name: 'Namespaces' }));
  await expect(page.getByTestId('treemap').getByTitle(TAG)).toContainText(TAG);
  await page.getByRole('button', { name: `Delete ${TAG}:` }).click();
  await expect(page.getByRole('dialog')).toContainText(key);
  // The scroll lock is a style element, which works only with the nonce.
  await expect(page.locator('body')).toHaveCSS('overflow', 'hidden');

  await open('/traffic?seconds=300');
  await page.getByRole('button', { name: 'Start capture' }).click();
  await expect(page.getByText('Use your application now')).toBeVisible();
  await cache.read(`gone:${TAG}`, 3);
  await showsText(region('Hot keys'));
  await showsText(region('Always missing'));
  await page.getByRole('tab', { name: 'Log' }).click();
  await showsText(region('Log'));

  await page.goto(`${product.url}/audit`);
  await showsText(page.getByRole('main'));
  expect(harm).toEqual([]);
});

test("markup in Redis's members, clients, slow log and address stays text, in alerts and charts too", async ({
  page,
  startRedis,
  startProduct,
  cleanUps,
}) => {
  const harm = await watchForHarm(page);
  const dir = mkdtempSync(join(tmpdir(), 'markup-'));
  cleanUps.push(async () => rmSync(dir, { recursive: true }));
  const socket = join(dir, TAG);
  const cache = await startRedis([
    '--unixsocket',
    socket,
    '--slowlog-log-slower-than',
    '0',
    '--slowlog-max-len',
    '9999',
  ]);
  const { client } = cache;
  await client.client('SETNAME', MARKUP);
  await client.multi().hset('hash', MARKUP, MARKUP).rpush('list', MARKUP).sadd('set', MARKUP).exec();
  await client.multi().zadd('zset', 1, MARKUP).xadd('stream', '*', MARKUP, MARKUP).exec();
  const product = await startProduct({
    settings: {
      poll: '500ms',
      clusters: [{ id: 'jobs', engine: 'redis', servers: [`unix://${socket}`] }],
      alerts: { rules: [{ id: 'full', metric: 'items', above: 1, for: '1s' }] },
    },
  });
  const api = apiOf(product);
  const [node] = (await api.polled('jobs')).nodes;
  const open = (path) => page.goto(`${product.url}/clusters/jobs${path}`);

  for (const name of ['hash', 'list', 'set', 'zset', 'stream']) {
    await open(`/keys?name=${name}`);
    await showsText(page.getByRole('table', { name: 'Members' }));
  }
  await open('/connections');
  await expect(page.getByRole('main')).toContainText(MARKUP);
  await open('/tools');
  await page.getByRole('textbox', { name: 'Command' }).fill('HGETALL hash');
  await page.keyboard.press('Enter');
  await showsText(page.getByRole('log', { name: 'Replies' }));
  await page.getByText('Slow log', { exact: true }).click();
  await client.get(MARKUP);
  await showsText(page.getByRole('table', { name: 'Slow commands' }));

  const alert = async () => (await api.get('/alerts')).alerts.find(({ summary }) => summary.includes(TAG));
  await expect.poll(alert).toBeDefined();
  for (const path of ['/alerts', `/alerts/${(await alert()).id}`, `/clusters/jobs/nodes/${node.id}`]) {
    await page.goto(product.url + path);
    await showsText(page.getByRole('main'));
  }
  // A chart's tooltip holds only figures, but its marks name the node.
  await page.getByRole('button', { name: 'Pause live updates' }).click();
  await page
    .getByRole('button', { name: /^Alert,/ })
    .first()
    .press('Enter');
  await expect(page.getByRole('menu')).toContainText(TAG);
  expect(harm).toEqual([]);
});

test('every page works under the policy, which stops markup that does get in', async ({
  page,
  startMemcached,
  startProduct,
  allowConsoleError,
}) => {
  const harm = await watchForHarm(page);
  const product = await startProduct({ args: [`${(await startMemcached()).url}#web`, '--poll', '500ms'] });
  allowConsoleError(/status of 404/);
  expect((await page.goto(`${product.url}/nowhere`))?.status()).toBe(404);
  await page.goto(`${product.url}/settings`);
  await page.getByRole('button', { name: /^Add/ }).first().click();
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.goto(`${product.url}/clusters/web`);
  await page.getByRole('application').first().hover();
  for (const tab of ['Memory', 'Connections', 'Advice', 'Tools']) {
    await page.getByRole('link', { name: tab, exact: true }).click();
    await expect(page).toHaveTitle(new RegExp(`^${tab}`));
  }
  expect(harm).toEqual([]);

  allowConsoleError(/Content Security Policy/);
  await page.evaluate((html) => document.body.insertAdjacentHTML('beforeend', html), `${MARKUP}<style>*{}</style>`);
  await expect.poll(() => new Set(harm)).toEqual(new Set(['element', 'script-src-attr', 'style-src-elem']));
});
