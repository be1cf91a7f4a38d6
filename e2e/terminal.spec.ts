import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { apiOf } from './support/api';
import { test as base, expect } from './support/test';

const COMMAND = join(__dirname, '../bin/cachescope.js');

/** `line` is shell text, in which `cachescope` is the built command. */
function start(line: string, cwd: string, onTerminal = false) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('CACHESCOPE_'));
  const env = { ...Object.fromEntries(inherited), SHELL: '/bin/sh', CACHESCOPE_DATA_DIR: join(cwd, 'data') };
  const text = line.replace('cachescope ', `exec "${process.execPath}" "${COMMAND}" `);
  const inScript = process.platform === 'linux' ? ['-qec', text, '/dev/null'] : ['-q', '/dev/null', 'sh', '-c', text];
  const child = spawn(onTerminal ? 'script' : 'sh', onTerminal ? inScript : ['-c', text], { cwd, env: env as never });
  const seen = { out: '', err: '' };
  child.stdout.setEncoding('utf8').on('data', (part) => (seen.out += part));
  child.stderr.setEncoding('utf8').on('data', (part) => (seen.err += part));
  return { child, seen, ended: once(child, 'close').then(([code]) => ({ code, ...seen })) };
}

const test = base.extend<{
  folder: string;
  begin(line: string, onTerminal?: boolean): ReturnType<typeof start>;
  run(args: string): ReturnType<typeof start>['ended'];
}>({
  folder: ({ cleanUps: _ }, use, { outputDir }) => {
    mkdirSync(outputDir, { recursive: true });
    return use(outputDir);
  },
  begin: ({ folder, cleanUps }, use) =>
    use((line, onTerminal) => {
      const started = start(line, folder, onTerminal);
      cleanUps.push(async () => void started.child.kill('SIGKILL'));
      return started;
    }),
  run: ({ begin }, use) => use((args) => begin(`cachescope ${args}`).ended),
});

const saying = (text: string) => expect.stringContaining(text);

test('a lost node makes every command fail, and the others still do their part', async ({
  startMemcached,
  run,
  begin,
}) => {
  const [up, lost] = await Promise.all([startMemcached(), startMemcached()]);
  await Promise.all([up.fill('a:', 3), up.set('b', '1')]);
  const traced = await begin(`export NODE_DEBUG=module; cachescope stats ${up.url} --poll 100ms --json`).ended;
  expect(traced.code).toBe(0);
  expect(JSON.parse(traced.out).totals).toMatchObject({ items: 4, getsPerSec: 0, hitRatio: null });
  expect(traced.err).toContain('dist/cli.js');
  expect(traced.err).not.toContain('dist/app');

  expect(await run(`flush ${up.url} --db 2 --dry-run`)).toMatchObject({ code: 1, out: saying('no databases') });

  await lost.stop();
  const pool = `${up.url},${lost.address}`;
  const failed = { code: 1, err: saying(`${lost.address} refused`) };
  expect(await run(`stats ${pool} --poll 100ms`)).toMatchObject({ ...failed, out: saying('1/2 up') });
  expect(await run(`keys ${pool} --glob 'a:*' --sort -name`)).toMatchObject({ ...failed, out: 'a:2\na:1\na:0\n' });
  expect(await run(`delete ${pool} --prefix a: --confirm memcached`)).toMatchObject({
    ...failed,
    out: saying('Deleted 3'),
  });
  expect((await run(`flush ${pool} --dry-run`)).code).toBe(1);
  expect(await up.get('b')).toBe('1');
  expect(await run(`flush ${pool} --confirm memcached`)).toMatchObject({ ...failed, out: saying('1 of 2 nodes') });
  expect(await up.get('b')).toBeNull();
});

test('keys escapes names, and survives slow, departed and failing readers', async ({ startRedis, run, begin }) => {
  const { client, url } = await startRedis();
  const odd = Buffer.concat([Buffer.from('odd\x1b[2J\n\u009b'), Buffer.from([0xff])]);
  await client.mset(Array.from({ length: 20_000 }, (_, at) => [`many:${'x'.repeat(40)}${at}`, 'v']).flat());
  await client.set(odd, 'v');
  const name = 'odd\\x1b[2J\\x0a\\xc2\\x9b\\xff';
  expect(await run(`keys ${url} --contains odd`)).toEqual({ code: 0, out: `${name}\n`, err: '' });
  expect((await run(`keys ${url} --prefix odd --long`)).out).toMatch(/^\S+\tstring\t\d+\tnever\todd/);

  const { job, keys } = JSON.parse((await run(`keys ${url} --json | (sleep 1; cat)`)).out);
  expect([job.state, new Set(keys.map(({ id }) => id)).size]).toEqual(['done', 20_001]);
  expect(keys.find(({ id }) => id === odd.toString('base64url'))).toMatchObject({ name, ttlSec: -1 });

  const head = await begin(`{ (cachescope keys ${url}); echo "status $?" >&2; } | head -n 1 | wc -l`).ended;
  expect([head.out.trim(), head.err]).toEqual(['1', 'status 0\n']);
  if (process.platform === 'linux') {
    expect(await run(`keys ${url} --limit 1 > /dev/full`)).toMatchObject({ code: 1, err: saying('ENOSPC') });
  }
});

test('nothing changes on bad usage, unconfirmed, read-only, unrecorded or in a dry run', async ({
  startRedis,
  run,
  folder,
}) => {
  const { client, url, address } = await startRedis();
  await client.mset('a:1', 'v', 'a:2', 'v');
  const clusters = [{ id: 'locked', engine: 'redis', servers: [address], readOnly: true }];
  writeFileSync(join(folder, 'cachescope.yaml'), JSON.stringify({ clusters }));
  const cases = [
    [`delete ${url} --prefix a:`, 2, '--confirm redis'],
    [`flush ${url} --confirm other`, 2, 'Nothing was changed'],
    [`delete ${url} --confirm redis`, 2, 'Say which keys'],
    [`delete ${url} --prefix '' --confirm redis`, 2, 'would delete every key'],
    [`delete ${url} --prefix b --prefix a --confirm redis`, 2, 'Give it once'],
    [`delete ${url} --prefix a --glob 'a*' --confirm redis`, 2, 'cannot be used with'],
    [`flush ${url} --db '' --confirm redis`, 2, 'whole number'],
    [`flush ${url} --confirm redis --data-dir --dry-run`, 2, 'before --dry-run has no value'],
    ['flush nowhere --confirm nowhere', 2, 'one of these ids: locked'],
    ['flush locked --confirm locked', 1, 'read-only'],
    [`delete ${url} --prefix a: --confirm redis --read-only`, 1, 'read-only'],
    [`flush ${url} --confirm redis --data-dir cachescope.yaml/data`, 1, 'could not be recorded'],
    ['delete locked --prefix a: --dry-run', 0, 'Would delete 2 keys'],
    [`flush ${url} --dry-run --confirm redis`, 0, 'holds 2 keys'],
    [`delete ${url} --prefix A: --ignore-case --dry-run`, 0, 'Would delete 2 keys'],
  ] as const;
  for (const [args, status, text] of cases) {
    const { code, out, err } = await run(args);
    expect.soft([code, code ? err : out], args).toEqual([status, saying(text)]);
  }
  expect(await client.dbsize()).toBe(2);
});

test("changes to a saved cluster reach a running dashboard's audit log, a cancelled one too", async ({
  startRedis,
  startProduct,
  run,
  begin,
}) => {
  const [{ client, address }, product] = await Promise.all([startRedis(), startProduct()]);
  const api = apiOf(product);
  await api.send('POST', '/settings/clusters', { id: 'saved', engine: 'redis', address });
  await client.set('kept', 'v');
  await client.select(3);
  await client.mset(Array.from({ length: 2000 }, (_, at) => [`a:${at}`, 'v']).flat());
  const flags = `saved --db 3 --confirm saved --json --data-dir '${product.dataDir}'`;
  const latest = async () => (await api.get('/audit')).entries[0];

  const slow = begin(`cachescope delete ${flags} --prefix a: --keys-per-sec 10`);
  await expect.poll(() => client.dbsize()).toBeLessThan(2000);
  expect(await latest()).toMatchObject({
    action: 'bulk-delete',
    target: 'prefix "a:", database 3',
    outcome: 'started',
  });
  slow.child.kill('SIGINT');
  const { code, out, err } = await slow.ended;
  expect([code, err]).toEqual([130, saying('Cancelled')]);
  expect(JSON.parse(out)).toMatchObject({ state: 'cancelled', result: { deleted: 2000 - (await client.dbsize()) } });
  expect(await latest()).toMatchObject({ actor: saying('(terminal)'), cluster: 'saved', outcome: 'cancelled' });

  expect(await run(`flush ${flags}`)).toMatchObject({ code: 0, err: '' });
  expect(await latest()).toMatchObject({ action: 'flush', outcome: 'ok' });
  expect((await api.get('/clusters/saved/history')).marks.map(({ kind }) => kind)).toContain('flush');
  expect([await client.dbsize(), await client.select(0), await client.get('kept')]).toEqual([0, 'OK', 'v']);
});

test("a terminal is shown a preview and progress, and must type the cluster's id", async ({ startRedis, begin }) => {
  const { client, url } = await startRedis();
  await client.mset('a:1', 'v', 'a:2', 'v', 'a:3', 'v', 'b', 'v');
  const answer = async (typed: string) => {
    const { child, seen, ended } = begin(`cachescope delete ${url} --prefix a: --keys-per-sec 2`, true);
    await expect.poll(() => seen.out).toMatch(/Would delete 3 keys.*a:1.*type the cluster's id \(redis\)/s);
    child.stdin.write(typed);
    return { ...(await ended), left: await client.dbsize() };
  };
  expect(await answer('yes\n')).toMatchObject({ code: 2, left: 4 });
  expect(await answer('\x04')).toMatchObject({ code: 2, left: 4 });
  expect(await answer('\x03')).toMatchObject({ code: 130, left: 4 });
  expect(await answer('redis\n')).toMatchObject({
    code: 0,
    left: 1,
    out: expect.stringMatching(/deleting: \d of 3.*Deleted 3/s),
  });
});
