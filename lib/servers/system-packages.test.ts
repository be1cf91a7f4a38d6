import { execFile, execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { startMemcached, startRedis } from './local-server';
import { programs } from './system-packages.mjs';

// PATH is one folder, so the only package managers in reach are the scripts that a test puts there.
let dir;
beforeEach(() => {
  dir = fs.mkdtempSync(join(tmpdir(), 'cachescope-path-'));
});
afterEach(() => {
  vi.unstubAllEnvs();
  fs.rmSync(dir, { recursive: true });
});

function script(name, body = '') {
  fs.mkdirSync(dirname(join(dir, name)), { recursive: true });
  fs.writeFileSync(join(dir, name), `#!/bin/sh\nPATH=$PATH:/usr/bin:/bin\n${body}\n`, { mode: 0o755 });
}

/** No machine has these commands, whatever it has installed. */
const SERVER = { commands: ['made-up-server'], apt: 'made-up' };
const absent = (name) => ({ ...programs[name], commands: [`absent-${name}`] });

/** Its one package has a library, a SASL plugin, and a program behind an absolute link. */
function fakeApt(before = '') {
  script('package/usr/lib/made-up/real', 'echo "$0"; echo "$LD_LIBRARY_PATH"; echo "$SASL_PATH"');
  for (const folder of ['usr/sbin', 'usr/lib/any-linux-gnu/sasl2'])
    fs.mkdirSync(join(dir, 'package', folder), { recursive: true });
  fs.symlinkSync('/usr/lib/made-up/real', join(dir, 'package/usr/sbin/made-up-server'));
  const download =
    'for arg; do case $arg in Dir::Cache::Archives=*) touch "$(echo "$arg" | cut -d= -f2)/a.deb";; esac; done';
  script('apt-get', `echo "$@" >> ${dir}/calls\n${before}\n${download}`);
  script('dpkg', `cp -RP ${dir}/package/. "$3"`);
  script('sudo', '[ "$1" = -n ] || exec "$@"');
}

const calls = () => fs.readFileSync(join(dir, 'calls'), 'utf8').trim().split('\n');
const cache = () => join(dir, 'a home/.cache/cachescope/programs');
const standIn = () => join(dir, `cachescope-programs-${process.getuid()}`);

function ensure(needed, { env = {}, unattended = false } = {}) {
  const code = `
    import { ensurePrograms, findProgram } from '${new URL('./system-packages.mjs', import.meta.url)}';
    const needed = ${JSON.stringify(needed)};
    await ensurePrograms(needed, { unattended: ${unattended} })
      .catch((error) => { console.error(error.message); process.exit(1); });
    process.stdout.write(findProgram(needed[0]) ?? '');`;
  const options = { env: { PATH: dir, TMPDIR: dir, HOME: join(dir, 'a home'), ...env } as never };
  return new Promise<{ ok: boolean; path: string; said: string }>((resolve) => {
    execFile(process.execPath, ['--input-type=module', '-e', code], options, (error, path, said) =>
      resolve({ ok: !error, path, said }),
    );
  });
}

test('a missing program is unpacked once, in one line, and runs by its own name with its libraries', async () => {
  fakeApt();
  const { path, said } = await ensure([SERVER]);
  expect(said).toBe(`Downloading made-up-server into ${cache()}. Nothing is installed system-wide.\n`);
  expect(
    execFileSync(path, { env: {} as never, encoding: 'utf8' })
      .trim()
      .split('\n'),
  ).toEqual([
    expect.stringMatching(/root\/usr\/sbin\/made-up-server$/),
    expect.stringContaining('root/usr/lib/any-linux-gnu:'),
    expect.stringContaining('root/usr/lib/any-linux-gnu/sasl2'),
  ]);
  expect(await ensure([SERVER])).toEqual({ ok: true, path, said: '' });
  expect(calls()).toEqual([expect.stringMatching(/^update /), expect.stringMatching(/^install --download-only /)]);
});

test('two runs at once end with one copy', async () => {
  fakeApt(`until [ "$(grep -c ^update ${dir}/calls)" = 2 ]; do sleep 0.02; done`);
  const [first, second] = await Promise.all([ensure([SERVER]), ensure([SERVER])]);
  expect(first.ok).toBe(true);
  expect(second).toEqual(first);
  expect(fs.readdirSync(cache())).toHaveLength(1);
});

test('a run that is killed leaves nothing that counts, and its remains go a day later', async () => {
  fakeApt(`[ -e ${dir}/killed ] || { touch ${dir}/killed; kill -9 $PPID; exit; }`);
  expect((await ensure([SERVER])).ok).toBe(false);
  fs.utimesSync(join(cache(), fs.readdirSync(cache())[0]), 0, 0);
  expect(await ensure([SERVER])).toMatchObject({ ok: true, said: expect.stringContaining('Downloading') });
  expect(fs.readdirSync(cache())).toHaveLength(1);
});

test("with no network it gives apt's reason and keeps nothing", async () => {
  fakeApt('[ "$1" = update ] && echo "W: Temporary failure resolving" >&2 || exit 100');
  const { ok, said } = await ensure([SERVER]);
  expect(ok).toBe(false);
  expect(said).toContain('Could not download made-up-server. apt-get said:\nW: Temporary failure resolving');
  expect(fs.readdirSync(cache())).toEqual([]);
});

test.each([undefined, '/dev/null'])(
  'with HOME %s it uses the temporary folder, unless others can write there',
  async (HOME) => {
    fakeApt();
    expect((await ensure([SERVER], { env: { HOME } })).path).toContain(standIn());
    fs.chmodSync(standIn(), 0o777);
    expect((await ensure([SERVER], { env: { HOME } })).said).toContain('no private, writable folder');
  },
);

test('a program that is installed but off the PATH is used, and so is Valkey for Redis', async () => {
  expect((await ensure([{ commands: ['env'], apt: 'coreutils' }])).path).toBe('/usr/bin/env');
  script('valkey-server');
  expect((await ensure([programs.redis])).path).toBe(join(dir, 'valkey-server'));
});

test.each([
  ['brew', 'brew install memcached redis'],
  ['dnf', 'dnf install -y memcached redis'],
  ['apk', 'apk add memcached redis'],
  ['pacman', 'pacman -S --needed memcached valkey'],
])('with %s and no terminal it prints the command, and runs nothing', async (manager, command) => {
  script(manager, `touch ${dir}/calls`);
  expect(await ensure([absent('memcached'), absent('redis')])).toMatchObject({
    ok: false,
    said: expect.stringContaining(`${command}\n`),
  });
  expect(fs.existsSync(join(dir, 'calls'))).toBe(false);
});

test('what cannot run unpacked is installed system-wide, but only when unattended', async () => {
  fakeApt(`[ "$1" = update ] || cp "$0" ${dir}/absent-chromium`);
  expect((await ensure([absent('chromium')])).said).toContain(
    'install -y --no-install-recommends chromium-headless-shell\n',
  );
  expect((await ensure([absent('chromium')], { unattended: true })).ok).toBe(true);
  expect(calls()).toEqual(['update', 'install -y --no-install-recommends chromium-headless-shell']);
});

test('a failed install is reported', async () => {
  fakeApt('exit 100');
  const { said } = await ensure([absent('chromium')], { unattended: true });
  expect(said).toMatch(/Could not install absent-chromium: ".*apt-get update" failed/);
});

test('without apt, what Homebrew has no name for is not required', async () => {
  script('brew');
  expect((await ensure([absent('alertmanager')])).ok).toBe(true);
});

test.each([
  ['MEMCACHED_PATH', startMemcached],
  ['REDIS_SERVER_PATH', startRedis],
])('%s chooses the server that is started', async (variable, start) => {
  vi.stubEnv(variable, join(dir, 'chosen'));
  await expect(start()).rejects.toThrow(`${variable} is set to ${dir}/chosen, which is not an executable file.`);
  script('chosen', `touch ${dir}/started`);
  await expect(start()).rejects.toThrow('did not start');
  expect(fs.existsSync(join(dir, 'started'))).toBe(true);
});
