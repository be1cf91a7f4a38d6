import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { openDatabase } from '@/lib/store/database';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

const tokenOf = (name: string) => `${name}-0123456789abcdef0123456789abcdef`;
const as = (name: string) => ({ authorization: `Bearer ${tokenOf(name)}` });
const tokens = [
  { name: 'root', role: 'admin' },
  { name: 'webmaster', role: 'admin', clusters: ['web'] },
  { name: 'guest', role: 'viewer' },
].map((one) => ({ ...one, token: tokenOf(one.name) }));
const databaseOf = (product) => openDatabase(join(product.dataDir, 'cachescope.db'));
const lines = ({ entries }) =>
  entries.map((one) => `${one.actor} ${one.action} ${one.cluster} ${one.outcome}`).reverse();

test('views, exports, alerts and refusals are recorded with their cluster, and without values', async ({
  startMemcached,
  startRedis,
  startProduct,
}) => {
  const [memcached, redis] = [await startMemcached(), await startRedis()];
  await memcached.set('k', 'hunter2');
  await redis.client.sadd('s', 'hunter2');
  const rules = [{ id: 'any', metric: 'uptimeSec', above: -1, for: '0s', severity: 'warning' }];
  const product = await startProduct({
    args: [`${memcached.url}#web`, `${redis.url}#jobs`],
    settings: { auth: { tokens }, alerts: { rules } },
  });
  const api = apiOf(product, as('root'));
  const text = async (path, who = 'root') => (await fetch(`${product.url}/api/v1${path}`, { headers: as(who) })).text();
  await api.polled('web');
  const slowLog = `/clusters/jobs/nodes/${(await api.polled('jobs')).nodes[0].id}/slow-log`;
  const alertOf = async () =>
    (await api.get('/alerts')).alerts.find((one) => one.cluster === 'web' && one.rule === 'any');
  await expect.poll(alertOf).toBeDefined();
  const scan = await api.job('/clusters/web/scans');

  for (const path of ['web/key?name=k', 'web/key/raw?name=k', 'jobs/key/members?name=s']) {
    expect(await text(`/clusters/${path}`)).toContain('hunter2');
  }
  for (const path of ['/clusters/web/export', `/scans/${scan.id}/keys.csv`, slowLog, slowLog]) await text(path);
  await text(`/scans/${scan.id}/keys.csv`, 'guest');
  await text('/clusters/jobs/key?name=s', 'webmaster');
  await api.send('POST', `/alerts/${(await alertOf()).id}/acknowledgement`);
  await api.send('POST', `/alerts/${(await alertOf()).id}/silence`, { seconds: 60 });
  await api.send('POST', '/alerts/unknown/acknowledgement');
  await text('/audit.csv?text=hunter2');

  const all = await api.get('/audit');
  expect(lines(all)).toEqual([
    'root view-value web ok',
    'root download-value web ok',
    'root view-members jobs ok',
    'root export web ok',
    'root export-key-list web ok',
    'root view-slow-log jobs ok',
    'guest export-key-list web refused',
    'webmaster view-value jobs refused',
    'root acknowledge-alert web ok',
    'root silence-alert web ok',
    'root acknowledge-alert null failed',
    'root export-audit null ok',
  ]);
  expect(all.entries.at(-1)).toMatchObject({ address: '127.0.0.1', target: 'k' });
  expect(JSON.stringify(all)).not.toMatch(/hunter2|0123456789abcdef/);

  const limited = apiOf(product, as('webmaster'));
  expect(lines(await limited.get('/audit'))).toEqual(lines(all).filter((line) => line.includes(' web ')));
  expect(await text('/audit.csv', 'webmaster')).not.toMatch(/jobs|export-audit/);
  expect((await limited.send('GET', '/audit?cluster=jobs')).status).toBe(403);
});

test('a change is on disk before the cache hears of it, and is not sent if it cannot be recorded', async ({
  startMemcached,
  startProduct,
  cleanUps,
}) => {
  const memcached = await startMemcached();
  await memcached.fill('k', 2);
  const recordedOnArrival = [];
  const relay = createServer((client) => {
    const server = connect(memcached.port, memcached.host);
    client.on('data', (chunk) => {
      if (!/^(flush_all|md|delete)\b/m.test(String(chunk))) return;
      recordedOnArrival.push(database.prepare('SELECT action, outcome FROM audit ORDER BY id DESC').get());
    });
    client
      .on('error', () => server.destroy())
      .pipe(server.on('error', () => client.destroy()))
      .pipe(client);
  });
  await new Promise<void>((resolve) => relay.listen(0, '127.0.0.1', resolve));
  cleanUps.push(async () => void relay.close());
  const product = await startProduct({ args: [`memcached://127.0.0.1:${relay.address().port}#web`] });
  const api = apiOf(product);
  await api.polled('web');
  const database = databaseOf(product);
  cleanUps.push(async () => database.close());

  database.exec("CREATE TRIGGER broken BEFORE INSERT ON audit BEGIN SELECT RAISE(ABORT, 'disk I/O error'); END");
  for (const [method, path, body] of [
    ['DELETE', 'key?name=k0'],
    ['PUT', 'key?name=k0', { text: 'new' }],
    ['POST', 'deletions', { match: { prefix: 'k' }, confirm: 'web' }],
    ['POST', 'flush', { confirm: 'web' }],
  ]) {
    const error = { message: expect.stringContaining('Nothing was done') };
    expect(await api.send(method, `/clusters/web/${path}`, body)).toMatchObject({ status: 503, body: { error } });
  }
  expect(recordedOnArrival).toEqual([]);
  expect((await api.get('/clusters/web/key?name=k0')).value.text).toBe('x'.repeat(100));

  database.exec('DROP TRIGGER broken');
  await api.send('DELETE', '/clusters/web/key?name=k0');
  await api.job('/clusters/web/flush', { confirm: 'web' });
  expect(recordedOnArrival).toEqual([
    { action: 'delete', outcome: 'started' },
    { action: 'flush', outcome: 'started' },
  ]);
  expect((await api.get('/audit')).entries).toMatchObject([{ outcome: 'ok' }, { outcome: 'ok' }]);
});

test('an export that is abandoned, or loses its server midway, is not ok', async ({ startMemcached, startProduct }) => {
  const memcached = await startMemcached();
  await memcached.fill('big', 200, 200_000);
  const product = await startProduct({ args: [`${memcached.url}#web`] });
  const api = apiOf(product);
  await api.polled('web');
  const start = () => fetch(`${product.url}/api/v1/clusters/web/export`);
  const latest = async () => (await api.get('/audit')).entries[0];

  await (await start()).body.cancel();
  await expect.poll(latest).toMatchObject({ outcome: 'cancelled' });

  const unread = await start();
  expect(await latest()).toMatchObject({ outcome: 'started' });
  await memcached.stop();
  expect((await unread.text()).slice(-1000)).toContain('"complete":false');
  expect(await latest()).toMatchObject({ outcome: 'failed', detail: expect.stringContaining('Incomplete') });
});

test('the page filters through the URL, pages, exports, and keeps markup as text', async ({
  page,
  startMemcached,
  startProduct,
}) => {
  const markup = '<img/src=x/onerror=alert(1)>';
  const memcached = await startMemcached();
  const product = await startProduct({ args: [`${memcached.url}#web`], settings: { auth: { tokens } } });
  const api = apiOf(product, as('root'));
  await api.polled('web');
  await api.send('PUT', `/clusters/web/key?name=${encodeURIComponent(markup)}`, { text: 'v' });
  for (let nth = 0; nth < 50; nth++) await api.send('DELETE', `/clusters/web/key?name=%3Dk${nth}`);
  await apiOf(product, as('guest')).send('POST', '/clusters/web/flush', { confirm: 'web' });

  await page.context().setExtraHTTPHeaders(as('root'));
  await page.goto(`${product.url}/audit`);
  const rows = page.locator('tbody tr');
  await expect(rows).toHaveCount(50);
  await expect(rows.first()).toContainText(/guest.*127\.0\.0\.1.*Flush.*web.*Refused/);
  await page.getByRole('button', { name: 'Older' }).click();
  await expect(rows).toHaveCount(2);
  await expect(rows.last()).toContainText(markup);
  await expect(page.locator('main img')).toHaveCount(0);

  await page.getByLabel('Action').selectOption('Delete key');
  await page.getByLabel('Text').fill('=K4');
  await page.getByLabel('From').fill('2020-01-01T00:00');
  // The link shows what was drawn. The URL alone would not do: Next writes an earlier one back while it catches up.
  const exportLink = page.getByRole('link', { name: 'Export CSV' });
  for (const filter of [/text=%3DK4/, /from=\d+/]) await expect(exportLink).toHaveAttribute('href', filter);
  await expect(page).toHaveURL(/from=\d+/);
  await expect(rows).toHaveCount(11);
  await page.reload();
  await expect(page.getByLabel('Text')).toHaveValue('=K4');
  await expect(page.getByLabel('From')).toHaveValue('2020-01-01T00:00');
  const csvUrl = await exportLink.getAttribute('href');
  const csv = (await (await page.request.get(product.url + csvUrl)).text()).trim().split('\r\n');
  expect(csv).toHaveLength(12);
  expect(csv[1]).toMatch(/^\d{4}-[\d-]+T[\d:.]+Z,root,127\.0\.0\.1,delete,web,'=k49,ok,/);

  await page.getByRole('button', { name: 'Clear filters' }).click();
  await expect(page.getByLabel('Text')).toHaveValue('');
  await page.setViewportSize({ width: 390, height: 800 });
  await expect(rows).toHaveCount(50);
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);

  await page.context().setExtraHTTPHeaders(as('guest'));
  await page.reload();
  await expect(page.getByText('Reading the audit log needs the admin role')).toBeVisible();
});
