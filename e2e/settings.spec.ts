import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { freePort } from '@/lib/servers/local-server';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

function run(args: string[], yaml = ''): Promise<{ status: unknown; stdout: string; stderr: string }> {
  const cwd = test.info().outputPath();
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, 'cachescope.yaml'), yaml);
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [join(__dirname, '../bin/cachescope.js'), ...args],
      { cwd, env: { NODE_ENV: 'production' } },
      (error, stdout, stderr) => resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

test('check prints the settings resolved, with secrets masked', async () => {
  const { status, stdout } = await run(
    ['check', '--port', '80'],
    'clusters:\n  - { id: a, engine: Redis, servers: "tcp://h?weight=1", password: hunter2 }',
  );
  expect(status).toBe(0);
  expect(parse(stdout)).toMatchObject({
    listen: { port: 80 },
    poll: '2s',
    clusters: [{ engine: 'redis', servers: ['h:6379'], password: '********' }],
  });
});

test('bad settings and flags end the command with status 2', async () => {
  const misspelt = { status: 2, stderr: 'cachescope.yaml:2: listen.prot: Unknown setting. Did you mean "port"?\n' };
  expect(await run([], 'listen:\n  prot: 1')).toMatchObject(misspelt);
  expect(await run(['check'], 'listen:\n  prot: 1')).toMatchObject(misspelt);
  expect(await run(['--password=hunter2'])).toMatchObject({
    status: 2,
    stderr: "error: unknown option '--password'\n",
  });
});

test('check --connect says what each node answers', async ({ startMemcached, startRedis }) => {
  const memcached = await startMemcached(['-F']);
  const redis = await startRedis(['--requirepass', 'p@ss/w#rd']);

  const good = await run(['check', '--connect', memcached.url, `redis://:p@ss/w#rd@${redis.address}`]);
  expect(good.stdout).toContain(`${memcached.address}: up, memcached ${(await memcached.stats()).version}`);
  expect(good.stdout).toContain(`${redis.address}: up, `);
  expect(good.stdout).toContain('flush unavailable: ');
  expect(good.status).toBe(0);

  const closed = `127.0.0.1:${await freePort()}`;
  const bad = await run(['check', '--connect', `${memcached.url},${closed}`, `redis://:hunter2@${redis.address}`]);
  expect(bad.stdout).toContain('memcached: 1 of 2 up');
  expect(bad.stdout).toContain(`${closed}: down (refused)`);
  expect(bad.stdout).toContain(`${redis.address}: down (wrong-password)`);
  expect(bad.stdout + bad.stderr).not.toContain('hunter2');
  expect(bad.status).toBe(1);

  expect((await run(['check', '--connect'])).status).toBe(1);
});

test('SIGHUP reloads, and a bad file leaves the running settings alone', async ({ startMemcached, startProduct }) => {
  const { address } = await startMemcached();
  const clusters = (id: string) => [{ id, engine: 'memcached', servers: address }];
  const product = await startProduct({ settings: { clusters: clusters('old') } });
  const api = apiOf(product);
  const reload = async (text: string, logged: string) => {
    writeFileSync(join(product.dataDir, '../cachescope.yaml'), text);
    product.signal('SIGHUP');
    await expect.poll(product.output).toContain(logged);
    return (await api.get('/clusters')).clusters;
  };

  expect(await reload('clustres: []', 'cachescope.yaml:1: clustres: Unknown setting')).toMatchObject([{ id: 'old' }]);
  expect(await reload('', 'cachescope.yaml is empty')).toMatchObject([{ id: 'old' }]);

  const changed = JSON.stringify({ listen: { host: 'localhost' }, clusters: clusters('new') });
  expect(await reload(changed, 'Reloaded the settings')).toMatchObject([{ id: 'new' }]);
  expect(product.output().match(/The change to \w+ needs a restart/g)).toEqual([
    'The change to listen needs a restart',
  ]);
  await api.polled('new');
});
