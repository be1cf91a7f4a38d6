import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';

// PATH is one empty folder, so the only package managers in reach are the scripts that a test puts there.
let dir;
beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), 'cachescope-path-'));
});
afterEach(() => rmSync(dir, { recursive: true }));

const script = (name, body = '') => writeFileSync(join(dir, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });

function fakeApt(body = '') {
  script('apt-get', `echo "$@" >> "$PATH/calls"\n${body}`);
  script('sudo', '[ "$1" = -n ] || exec "$@"');
}

function ensureServers(options = {}, names = ['memcached', 'redis']) {
  const code = `
    import { ensurePrograms, programs } from '${new URL('./system-packages.mjs', import.meta.url)}';
    await ensurePrograms(${JSON.stringify(names)}.map((name) => programs[name]), ${JSON.stringify(options)})
      .catch((error) => { console.error(error.message); process.exit(1); });`;
  return spawnSync(process.execPath, ['--input-type=module', '-e', code], { env: { PATH: dir }, encoding: 'utf8' });
}

test('with no terminal it prints the command for what is missing, and runs nothing', () => {
  fakeApt();
  script('memcached');
  const { status, stderr } = ensureServers();
  expect(status).toBe(1);
  expect(stderr).toContain('apt-get install -y --no-install-recommends redis-server\n');
  expect(existsSync(join(dir, 'calls'))).toBe(false);
});

test("it uses Homebrew's names where there is no apt", () => {
  script('brew');
  expect(ensureServers().stderr).toContain('brew install memcached redis\n');
});

test('unattended, it installs and says how to turn off the services that apt starts', () => {
  fakeApt('[ "$1" = update ] || for name in memcached redis-server; do /bin/cp "$0" "$PATH/$name"; done');
  const { status, stderr } = ensureServers({ unattended: true });
  expect(status).toBe(0);
  expect(readFileSync(join(dir, 'calls'), 'utf8')).toBe(
    'update\ninstall -y --no-install-recommends memcached redis-server\n',
  );
  expect(stderr).toContain('systemctl disable --now memcached redis-server');
});

test('a failed install is reported', () => {
  fakeApt('exit 100');
  const { status, stderr } = ensureServers({ unattended: true });
  expect(status).toBe(1);
  expect(stderr).toMatch(/Could not install memcached, redis-server: ".*apt-get update" failed/);
});

test("Alertmanager's service is masked while apt installs it, and left disabled", () => {
  fakeApt('[ "$1" = update ] || /bin/cp "$0" "$PATH/prometheus-alertmanager"');
  script('systemctl', 'echo "$@" >> "$PATH/calls"');
  expect(ensureServers({ unattended: true }, ['alertmanager']).status).toBe(0);
  expect(readFileSync(join(dir, 'calls'), 'utf8').trim().split('\n')).toEqual([
    'update',
    ...['mask', 'install -y --no-install-recommends', 'unmask', 'disable'].map(
      (verb) => `${verb} prometheus-alertmanager`,
    ),
  ]);
});

test('without apt, what Homebrew has no name for is not required', () => {
  script('brew');
  expect(ensureServers({}, ['alertmanager']).status).toBe(0);
});
