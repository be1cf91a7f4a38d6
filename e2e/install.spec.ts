import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { version } from '@/package.json';
import { searchKeys } from './support/actions';
import { test as base, expect } from './support/test';

const CHECKOUT = join(__dirname, '..');
const NPM_INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

/** A folder outside the checkout, and a way to run commands there as a user with no compiler would. */
function openSandbox() {
  const dir = mkdtempSync(join(tmpdir(), 'cachescope-install-'));
  const missing = join(dir, 'missing');
  mkdirSync(missing);
  for (const tool of ['cc', 'c++', 'gcc', 'g++', 'clang', 'make', 'python', 'python3']) {
    writeFileSync(join(missing, tool), '#!/bin/sh\nexit 127\n', { mode: 0o755 });
  }
  const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.startsWith(CHECKOUT));
  const inherited = Object.entries(process.env).filter(([name]) => !/^(GIT_(DIR|INDEX)|npm_.*prefix)/.test(name));
  const env = { ...Object.fromEntries(inherited), PATH: [missing, ...folders].join(delimiter) };
  const run = async (command: string, ...args: string[]) =>
    (await promisify(execFile)(command, args, { cwd: dir, env, maxBuffer: 2 ** 26 })).stdout.trim();
  return { dir, run };
}

const stateOf = (dir: string) =>
  readdirSync(dir, { recursive: true, encoding: 'utf8' }).map((name) => [name, statSync(join(dir, name)).mtimeMs]);

const test = base.extend({
  sandbox: async ({ cleanUps }, use) => {
    const sandbox = openSandbox();
    cleanUps.push(async () => rmSync(sandbox.dir, { recursive: true, force: true }));
    await use(sandbox);
  },
  /** Watches a server with an installed command, then finds and deletes a key. */
  runMainJob: ({ page, startMemcached, startProduct }, use) =>
    use(async (command: string, args: string[] = []) => {
      const memcached = await startMemcached();
      await memcached.set('user:42', 'gold');
      const product = await startProduct({ command, args: [`${memcached.url}#web`, '--poll', '300ms', ...args] });
      await page.goto(`${product.url}/clusters/web`);
      const hitRatio = page.getByRole('group', { name: 'Hit ratio' }).getByRole('status');
      const whileReading = () => memcached.read('user:42', 20).then(() => hitRatio.textContent());
      await expect.poll(whileReading, { intervals: [100] }).toBe('100%');
      await page.getByRole('link', { name: 'Keys', exact: true }).click();
      await searchKeys(page, 'user:');
      await page.getByRole('table', { name: 'Keys' }).getByText('user:42').click();
      await page.getByRole('dialog').getByRole('button', { name: 'Delete…' }).click();
      await page.getByRole('button', { name: 'Delete key' }).click();
      await expect(page.getByText('Deleted from 1 node')).toBeVisible();
      expect(await memcached.get('user:42')).toBeNull();
      await page.goto('about:blank');
      expect(await product.stop()).toEqual({ code: 0, signal: null });
    }),
});

test.describe('an install', { tag: '@install' }, () => {
  test.describe.configure({ timeout: 600_000 });

  test('from git, globally', async ({ sandbox: { dir, run }, runMainJob }) => {
    // A repository of the working tree, so that what is not yet committed is tested too.
    const repository = join(dir, 'cachescope.git');
    const git = (...args: string[]) => run('git', '--git-dir', repository, '--work-tree', CHECKOUT, ...args);
    await run('git', 'init', '--bare', repository);
    await git('add', '--all');
    const author = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
    await git(...author.flatMap((setting) => ['-c', setting]), 'commit', '--message', 'Test');
    await run('npm', ...NPM_INSTALL, '--global', '--prefix', join(dir, 'global'), `git+${pathToFileURL(repository)}`);
    await runMainJob(join(dir, 'global/bin/cachescope'));
  });

  test('from a tarball, locally and globally', async ({ sandbox: { dir, run }, runMainJob }) => {
    const built = stateOf(join(CHECKOUT, 'dist'));
    await run('npm', 'pack', CHECKOUT);
    expect(stateOf(join(CHECKOUT, 'dist')), 'a fresh build is not made again').toEqual(built);
    const tarball = join(dir, `cachescope-${version}.tgz`);
    await run('npm', ...NPM_INSTALL, '--offline', '--prefix', join(dir, 'local'), tarball);
    await run('npm', ...NPM_INSTALL, '--offline', '--global', '--prefix', join(dir, 'global'), tarball);

    const command = join(dir, 'local/node_modules/.bin/cachescope');
    const dist = join(dir, 'local/node_modules/cachescope/dist');
    const installed = stateOf(dist);
    await runMainJob(command);
    await runMainJob(command, ['--public-url', 'http://127.0.0.1/cache', '--insecure-no-login']);
    expect(stateOf(dist), 'nothing is written to the install').toEqual(installed);
    await runMainJob(join(dir, 'global/bin/cachescope'));

    const notices = readFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
    for (const name of ['next', '@mantine/core', 'd3-scale', 'ioredis', 'sonic-boom', '@photostructure/sqlite']) {
      expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
    }

    rmSync(join(dist, 'app'), { recursive: true });
    expect(await run(command, '--version')).toBe(version);
    expect(await run(command, '--help')).toContain('Usage: cachescope');
  });
});
