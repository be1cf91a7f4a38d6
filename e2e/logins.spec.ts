import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { logIn } from './support/actions';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

const COMMAND = join(__dirname, '../bin/cachescope.js');
const PASSWORD = ['correct horse $', '{staple} #1'].join('');
const hashOf = (password: string) =>
  execFileSync(process.execPath, [COMMAND, 'hash-password'], { input: `${password}\n`, encoding: 'utf8' }).trim();

test('a link leads through the login page and back, and logging out ends every tab', async ({
  page,
  context,
  startMemcached,
  startProduct,
  allowConsoleError,
}) => {
  allowConsoleError(/401|ERR_INCOMPLETE|ERR_ABORTED/);
  const memcached = await startMemcached();
  const product = await startProduct({ args: [`${memcached.url}#web`], env: { CACHESCOPE_ADMIN_PASSWORD: PASSWORD } });
  await page.goto(`${product.url}/clusters/web/keys?q=a%3A`);
  await logIn(page, PASSWORD, 'admin');
  await expect(page.getByText('Wrong name or password.')).toBeVisible();
  await logIn(page, 'admin', PASSWORD);
  await expect(page.getByLabel('Search keys')).toHaveValue('a:');
  expect(await context.cookies()).toMatchObject(Array(2).fill({ httpOnly: true, sameSite: 'Lax', secure: false }));

  const { entries } = await (await page.request.get(`${product.url}/api/v1/audit`)).json();
  expect(entries.filter(({ action }) => action === 'login')).toMatchObject([
    { actor: 'admin', outcome: 'ok', address: '127.0.0.1' },
    { actor: '(nobody)', outcome: 'refused' },
  ]);
  expect(JSON.stringify(entries) + product.output()).not.toContain('horse');

  const other = await context.newPage();
  await other.goto(product.url);
  await expect(other.getByText('Everything is healthy')).toBeVisible();
  await page.getByRole('button', { name: 'Log out' }).click();
  for (const tab of [page, other]) await expect(tab.getByRole('heading', { name: 'Log in' })).toBeVisible();
});

test('a changed role ends the login and its open stream, and no redirect leaves the site', async ({
  page,
  startProduct,
  allowConsoleError,
}) => {
  allowConsoleError(/401|ERR_INCOMPLETE|ERR_ABORTED/);
  const ops = { name: 'ops', passwordHash: hashOf(PASSWORD), role: 'admin' };
  const product = await startProduct({ settings: { poll: '1h', auth: { users: [ops] } } });
  await page.goto(`${product.url}/login?next=//localhost:${new URL(product.url).port}/alerts`);
  await logIn(page, 'ops', PASSWORD);
  await expect(page.getByRole('heading', { name: 'Welcome to Cachescope' })).toBeVisible();

  const settings = { poll: '1h', auth: { users: [{ ...ops, role: 'viewer' }] } };
  writeFileSync(join(dirname(product.dataDir), 'cachescope.yaml'), JSON.stringify(settings));
  product.signal('SIGHUP');
  await logIn(page, 'ops', PASSWORD);
  await expect(page.getByText('ops · viewer')).toBeVisible();
});

test('a trusted proxy names the user, and marks cookies Secure under HTTPS', async ({ startProduct }) => {
  const groups = [{ name: 'sre', role: 'operator' }];
  const startTrusting = (address: string) =>
    startProduct({
      settings: { auth: { adminPassword: 'secret', proxy: { trusted: [address], userHeader: 'X-User', groups } } },
    });
  const headers = { 'x-user': 'dev', 'x-forwarded-groups': 'sre', 'x-forwarded-proto': 'https' };
  const trusting = await startTrusting('127.0.0.1');
  expect((await apiOf(trusting, headers).get('/session')).actor).toMatchObject({ name: 'dev', role: 'operator' });
  const body = JSON.stringify({ name: 'admin', password: 'secret' });
  const reply = await fetch(`${trusting.url}/api/v1/login`, { method: 'POST', headers, body });
  expect(reply.headers.getSetCookie()).toEqual(Array(2).fill(expect.stringContaining('; Secure')));

  const forged = { ...headers, 'x-cachescope-peer': '127.0.0.2', 'x-forwarded-for': '127.0.0.2' };
  expect((await apiOf(await startTrusting('127.0.0.2'), forged).send('GET', '/session')).status).toBe(401);
});

test('open to other machines, it starts only with logins or the flag', async ({ startProduct }) => {
  const publicUrl = ['--public-url', 'https://cache.example.com'];
  const { dataDir } = await startProduct({ args: [...publicUrl, '--insecure-no-login'] });
  for (const args of [publicUrl, ['--host', '0.0.0.0']]) {
    const command = [COMMAND, ...args, '--port', '0', '--data-dir', dataDir];
    const { status, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8', timeout: 60_000 });
    expect([status, stderr]).toEqual([2, expect.stringContaining('--insecure-no-login')]);
  }
});
