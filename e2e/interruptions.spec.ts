import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

const COMMAND = join(__dirname, '../bin/cachescope.js');

test('a pause of Cachescope does not count towards the wait of a rule', async ({ startMemcached, startProduct }) => {
  const cache = await startMemcached();
  const product = await startProduct({
    args: [`${cache.url}#web`, '--poll', '200ms'],
    settings: { alerts: { rules: [{ id: 'gone', metric: 'up', below: 1, for: '3s' }] } },
  });
  const api = apiOf(product);
  await cache.stop();
  await expect.poll(async () => (await api.get('/clusters/web')).health, { intervals: [50] }).toBe('down');
  await sleep(400);
  product.signal('SIGSTOP');
  await sleep(3000);
  const resumedAt = Date.now();
  product.signal('SIGCONT');
  const fired = async () => (await api.get('/alerts')).alerts.find(({ rule }) => rule === 'gone');
  await expect.poll(fired, { intervals: [200] }).toBeDefined();
  expect((await fired()).startedAt - resumedAt).toBeGreaterThan(500);
});

test('a SIGHUP while the command loads does not end it', async ({ startProduct }, testInfo) => {
  const preload = testInfo.outputPath('hang-up.cjs');
  writeFileSync(
    preload,
    `const load = require.extensions['.js'];
    require.extensions['.js'] = (module, file) => {
      if (file.endsWith('dist/cli.js')) process.kill(process.pid, 'SIGHUP');
      return load(module, file);
    };`,
  );
  const product = await startProduct({ env: { NODE_OPTIONS: `--require "${preload}"` } });
  await expect.poll(product.output).toContain('Reloaded the settings');
});

test('started with no room to write, it stores again once there is', async ({ startMemcached, startProduct }, info) => {
  test.skip(process.platform !== 'linux', 'Only Linux has prlimit.');
  const cache = await startMemcached();
  // A limit on the size of files stands in for a full disk.
  const command = info.outputPath('limited');
  const runWith = (limit) =>
    writeFileSync(command, `#!/bin/sh\nulimit -S -f ${limit}\nexec "${process.execPath}" "${COMMAND}" "$@"`, {
      mode: 0o755,
    });
  runWith('unlimited');
  const product = await startProduct({
    command,
    args: [`${cache.url}#web`, '--poll', '200ms'],
    settings: { alerts: { rules: [{ id: 'always', metric: 'up', above: 0, for: '0s' }] } },
  });
  const api = apiOf(product);
  const alertIds = async () => (await api.get('/alerts')).alerts.map(({ id }) => id);
  await expect.poll(alertIds).toHaveLength(1);
  const before = await alertIds();

  runWith(0);
  await product.restart();
  const flush = async () => (await api.send('POST', '/clusters/web/flush', { confirm: 'web' })).status;
  expect([await flush(), await alertIds()]).toEqual([503, before]);
  expect(product.output()).toContain('Make room on the disk');

  execFileSync('prlimit', [`--pid=${product.pid()}`, '--fsize=unlimited']);
  await expect.poll(flush, { intervals: [200] }).toBeLessThan(300);
  const from = Date.now();
  const stored = async () => (await api.get(`/clusters/web/history?from=${from}&to=${Date.now() + 1}`)).points.length;
  await expect.poll(stored).toBeGreaterThan(0);
  runWith('unlimited');
  await product.restart();
  expect(await alertIds()).toEqual(before);
  expect((await api.get('/audit')).entries).toMatchObject([{ action: 'flush' }]);
});
