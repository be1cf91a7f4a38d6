import { connect } from 'node:net';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { predates } from '@/lib/engines/memcached/identity';
import { Jobs } from '@/lib/jobs/jobs';
import { readKey } from '@/lib/keyspace/single-key/read-key';
import { Capture } from '@/lib/model/capture';
import { stoppedAfterTest, watch } from '@/lib/monitor/testing/watch';
import { startMemcached, startRedis } from '@/lib/servers/local-server';
import { Captures } from './captures';

async function capturing(servers, settings = {}, seconds = 600) {
  const cluster = watch(servers, settings);
  const jobs = new Jobs(() => {});
  const captures = new Captures(jobs);
  const { id } = captures.start(cluster, seconds);
  onTestFinished(() => jobs.close());
  await expect.poll(() => jobs.get(id).progress.step, { timeout: 20_000 }).toBe('capturing');
  const log = (filter = {}) => captures.log(cluster, { offset: 0, limit: 100, ...filter });
  return { cluster, captures, jobs, id, log, stop: () => jobs.cancel(id), ended: () => jobs.ended(id) };
}

/** Sends lines on a connection of their own, and gives its address. */
const send = ({ host, port }, ...lines) =>
  new Promise((resolve, reject) => {
    const socket = connect(port, host, () => {
      const address = `${socket.localAddress}:${socket.localPort}`;
      socket.on('close', () => resolve(address)).write(`${lines.join('\r\n')}\r\nquit\r\n`);
    });
    socket.on('error', reject).resume();
  });
const set = (key, value) => `set ${key} 0 0 ${value.length}\r\n${value}`;
const memcached = { engine: 'memcached' };

test('counts memcached traffic exactly, over all nodes, without its own', async () => {
  const [one, two] = await Promise.all([stoppedAfterTest(startMemcached()), stoppedAfterTest(startMemcached())]);
  const { cluster, captures, id, log, stop } = await capturing([one, two], memcached);
  expect(captures.start(cluster, 5).id).toBe(id);
  const client = await send(one, 'get user:1', set('user:1', 'secret'), ...Array(5).fill('get user:1'));
  await send(two, set('log:1', 'ab'), set('log:1', 'ab'), 'get gone:1', 'get gone:1');
  for (let refill = 0; refill < 3; refill++) await send(two, 'get page:1', 'set page:1 0 -1 1\r\nx');
  await readKey(cluster, { name: 'user:1' });

  const job = await stop();
  const result = Capture.parse(job.result);
  expect(job.state).toBe('cancelled');
  expect(result).toMatchObject({ events: 17, dropped: 0, falseReads: 0, keys: 4, sampleRate: 1 });
  expect(result.hotKeys[0]).toMatchObject({ name: 'user:1', reads: 6, writes: 1, misses: 1, bytes: 36 });
  expect(result.namespaces[0]).toMatchObject({ namespace: 'user:', hits: 5, misses: 1, writes: 1 });
  expect(result.neverRead).toMatchObject({ count: 1, keys: [{ name: 'log:1', writes: 2 }] });
  expect(result.alwaysMissing.keys.map(({ name }) => name)).toEqual(['page:1', 'gone:1']);
  expect(result.stampedes).toMatchObject([{ name: 'page:1', clients: 3 }]);
  expect(log({ client }).entries.map(({ outcome }) => outcome)).toEqual(['miss', 'stored', ...Array(5).fill('hit')]);
  expect(log({ namespace: 'gone:', outcome: 'miss' }).operations).toEqual([
    { operation: 'get', count: 2, hits: 0, bytes: 0 },
  ]);
  expect(JSON.stringify([job, log()])).not.toContain('secret');
});

test('leaves out its own reads on a socket that is older than the capture', async () => {
  const server = await stoppedAfterTest(startMemcached());
  await send(server, set('n', '1'));
  const { cluster, captures, stop, jobs } = await capturing([server], memcached);
  await readKey(cluster, { name: 'n' });
  await stop();
  const { id } = captures.start(cluster, 600);
  await expect.poll(() => jobs.get(id).progress.step).toBe('capturing');
  await readKey(cluster, { name: 'n' });
  await send(server, 'get n');
  expect((await jobs.cancel(id)).result).toMatchObject({ events: 1 });
});

test('says how many reads were touches or increments', async () => {
  const server = await stoppedAfterTest(startMemcached());
  const { stop } = await capturing([server], memcached);
  await send(server, set('n', '1'), 'touch n 0', 'incr n 1', 'get n');
  expect((await stop()).result).toMatchObject({ falseReads: 2, hotKeys: [{ reads: 3, writes: 1 }] });
});

test('from memcached 1.6.20 a delete is shown as one, and before that counted as a false read', async () => {
  const server = await stoppedAfterTest(startMemcached());
  const { cluster, stop } = await capturing([server], memcached);
  await send(server, set('n', '1'), 'delete n');
  const { operations, falseReads } = (await stop()).result;
  const named = !predates({ kind: 'memcached', version: (await cluster.nodes[0].cache.read()).version }, '1.6.20');
  expect(operations.map(({ operation }) => operation).sort()).toEqual([named ? 'delete' : 'get', 'set']);
  expect(falseReads).toBe(named ? 0 : 1);
});

test('every read of a burst is either counted or reported as dropped', async () => {
  const server = await stoppedAfterTest(startMemcached());
  const { stop } = await capturing([server], memcached);
  await send(server, ...Array(100).fill(`get ${Array(500).fill('burst:1').join(' ')}`));
  const { events, dropped } = (await stop()).result;
  expect(events + dropped).toBeGreaterThanOrEqual(50_000);
  // The two markers, and the connection's opening and closing, can be dropped too.
  expect(events + dropped).toBeLessThanOrEqual(50_004);
});

test('ends by itself, and is not done when a node refuses', async () => {
  const servers = await Promise.all([stoppedAfterTest(startMemcached()), stoppedAfterTest(startMemcached(['-W']))]);
  const job = await (await capturing(servers, memcached, 0.2)).ended();
  expect(job).toMatchObject({ state: 'failed', result: { seconds: 0.2, dropped: null, curve: null } });
  expect(job.nodes).toMatchObject([{ ok: false, error: { message: expect.stringContaining('-W') } }, { ok: true }]);
});

test('counts Redis commands by key and database, with no values, passwords or hits', async () => {
  const server = await stoppedAfterTest(startRedis(['--requirepass', 'secret-word']));
  const { cluster, log, stop } = await capturing([server], { password: 'secret-word' });
  const redis = new Redis({ host: server.host, port: server.port, password: 'secret-word' });
  onTestFinished(() => redis.disconnect());
  await redis.mset('user:1', 'secret', 'user:2', 'x');
  await redis.mget('user:1', 'user:3');
  await redis.eval("return redis.call('get', KEYS[1])", 1, 'user:1', 'secret');
  await redis.select(2);
  await redis.get('user:1');
  await readKey(cluster, { name: 'user:1' });

  const job = await stop();
  const result = Capture.parse(job.result);
  expect(result).toMatchObject({ events: 7, dropped: 0, tellsHits: false, stampedes: null, curve: null });
  expect(result.hotKeys[0]).toMatchObject({ name: 'user:1', db: 0, reads: 2, writes: 1, bytes: 6, misses: null });
  expect(result.namespaces).toMatchObject([{ namespace: 'user:', reads: 4, writes: 2, hits: null, misses: null }]);
  expect(log({ client: 'lua' }).entries).toMatchObject([{ operation: 'get', name: 'user:1' }]);
  expect(JSON.stringify([job, log()])).not.toContain('secret');
  await expect.poll(() => redis.client('LIST')).not.toContain('flags=O');
});

test.each([
  [['--rename-command', 'MONITOR', ''], 'rename-command'],
  [['--user', 'default', 'on', 'nopass', '~*', '+@all', '-monitor'], '+monitor'],
  [['--user', 'default', 'on', 'nopass', '~*', '+@all', '-@admin'], '+monitor'],
])('a Redis started with %j is refused with a remedy', async (args, remedy) => {
  const { cluster, ended } = await capturing([await stoppedAfterTest(startRedis(args))]);
  expect((await ended()).nodes[0].error.message).toContain(remedy);
  expect(cluster.nodes[0].cache.capabilities().traffic).toEqual({
    available: false,
    reason: expect.stringContaining(remedy),
  });
});
