import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '@/lib/servers/local-server';
import { logIn, searchKeys } from './support/actions';
import { startNginx } from './support/nginx';
import { expect, test } from './support/test';

const PASSWORD = 'correct horse battery';

test('behind nginx under a path: login, live figures, links, a download and logout', async ({
  page,
  context,
  startMemcached,
  startProduct,
  cleanUps,
  origins,
  allowConsoleError,
}) => {
  // nginx answers 502 during the restart.
  allowConsoleError(/401|502|ERR_INCOMPLETE|ERR_ABORTED/);
  const memcached = await startMemcached();
  await memcached.set('user:42', 'gold');
  const port = await freePort();
  const nginx = await startNginx(port);
  cleanUps.push(nginx.stop);
  const origin = `http://127.0.0.1:${nginx.port}`;
  const url = `${origin}/cache`;
  origins.add(origin);
  const product = await startProduct({
    port,
    args: [`${memcached.url}#web`, '--poll', '300ms'],
    settings: { publicUrl: url, auth: { proxy: { trusted: ['127.0.0.1'] } } },
    env: { CACHESCOPE_ADMIN_PASSWORD: PASSWORD, CACHESCOPE_LOG_LEVEL: 'debug' },
  });
  const asked: string[] = [];
  context.on('request', (request) => asked.push(request.url()));

  await page.goto(`${url}/clusters/web?range=5m`);
  await expect(page.getByRole('heading', { name: 'Log in' })).toBeVisible();
  await expect(page.getByRole('link', { name: 'Alerts' })).toHaveCount(0);
  await logIn(page, 'admin', PASSWORD);
  await expect(page).toHaveURL(`${url}/clusters/web?range=5m`);
  expect(await context.cookies()).toMatchObject(Array(2).fill({ path: '/cache' }));

  await test.step('the event stream passes', async () => {
    const hitRatio = page.getByRole('group', { name: 'Hit ratio' }).getByRole('status');
    for (const [key, ratio] of Object.entries({ 'user:42': '100%', absent: '0%' })) {
      const whileReading = () => memcached.read(key, 20).then(() => hitRatio.textContent());
      await expect.poll(whileReading, { intervals: [100] }).toBe(ratio);
    }
  });

  await test.step('links, the icon and a download stay under the path', async () => {
    const icon = await page.locator('link[rel=icon]').first().getAttribute('href');
    expect((await page.request.get(origin + icon)).headers()['content-type']).toContain('image/svg');
    await page.getByRole('link', { name: 'Keys', exact: true }).click();
    await expect(page.getByRole('link', { name: 'Keys', exact: true })).toHaveAttribute('aria-current', 'page');
    await searchKeys(page, 'user:');
    await page.getByRole('table', { name: 'Keys' }).getByText('user:42').click();
    const download = page.waitForEvent('download');
    await page.getByRole('dialog').locator('a[href*="/key/raw"]').click();
    expect(readFileSync(await (await download).path(), 'utf8')).toBe('gold');
  });

  await test.step('a login that ends leads back to the same view', async () => {
    const view = page.url();
    await product.restart();
    await logIn(page, 'admin', PASSWORD);
    await expect(page).toHaveURL(view);
  });

  for (const home of [url, `${url}/`]) {
    await page.goto(home);
    await page.locator('main a[href^="/cache/clusters/web"]').first().click();
    await expect(page.getByRole('group', { name: 'Hit ratio' })).toBeVisible();
    await page.locator('a[href="/cache"]:visible').first().click();
    await expect(page).toHaveURL(url);
  }
  await page.getByRole('button', { name: 'Log out' }).click();
  await expect(page).toHaveURL(new RegExp(`^${url}/login`));

  expect(asked.filter((address) => !address.startsWith(url))).toEqual([]);
  expect(product.output()).toContain('"path":"/cache/api/v1/login","status":200');
  expect(product.output()).not.toMatch(/horse|user(:|%3A)42/);
});

test('instances of one install keep their own paths, and point to them', async ({ page, startProduct }) => {
  const bases = ['', '/ops/cache-1.eu', '/alerts'];
  const products = await Promise.all(
    bases.map((base) => startProduct({ args: ['--public-url', `http://127.0.0.1${base}`, '--insecure-no-login'] })),
  );
  for (const [index, { url, dataDir, stop }] of products.entries()) {
    const base = bases[index];
    const { origin, port } = new URL(url);
    expect(url).toBe(origin + base);
    await page.goto(url);
    await page.getByRole('link', { name: 'Alerts', exact: true }).first().click();
    await expect(page).toHaveURL(`${url}/alerts`);
    await expect(page.getByRole('heading', { name: 'Alerts', exact: true })).toBeVisible();
    expect(await page.content()).not.toContain('__BASE__');
    await page.goto('about:blank');
    expect((await fetch(`${url}/alerts/`)).url).toBe(`${url}/alerts`);
    expect(existsSync(join(dataDir, 'cachescope.pages'))).toBe(base !== '');
    for (const outside of base ? ['/', '/metrics', '/api/v1/health', `${base}x`] : []) {
      const reply = await fetch(origin + outside);
      expect([reply.status, (await reply.json()).error.message]).toEqual([404, expect.stringContaining(base)]);
    }

    const env = { ...process.env, CACHESCOPE_PORT: port };
    const health = () => spawnSync(process.execPath, [join(__dirname, '../deploy/health-check.mjs')], { env }).status;
    expect(health()).toBe(0);
    await stop();
    expect(health()).toBe(1);
    expect(readdirSync(dataDir)).not.toContain('cachescope.pages');
  }
});
