import { expect, onTestFinished, test } from 'vitest';
import { anyNodeAt, LOGIN, saslForTest } from '@/lib/engines/memcached/sasl/testing/servers';
import { realNode, scriptedNode } from '@/lib/engines/memcached/testing/servers';
import { commandTextOf } from '@/lib/engines/redis/tools/slow-log';
import { disconnectClient, resetStats, setAutomove, setMemoryLimit } from './changes';
import { movePages } from './move-pages';
import { offeredBy, toolOf } from './offered';
import { realRedis } from './testing/nodes';

const pagesOf = async (node) => Object.fromEntries((await node.slabs()).map(({ id, pages }) => [id, pages]));

test('pages move, and the reply counts those that really did', async () => {
  const { node, fill } = await realNode(['-m', '16', '-o', 'slab_automove=0']);
  await fill(5000, 1000);
  await fill(1, 8000, 'large:');
  expect(await pagesOf(node)).toEqual({ 12: 6, 21: 1 });
  expect(await movePages(node, { from: 12, to: 21, pages: 2 })).toMatchObject({ moved: 2, complete: true });
  expect(await pagesOf(node)).toEqual({ 12: 4, 21: 3 });

  const partial = await movePages(node, { from: 12, to: 21, pages: 9 });
  expect(partial).toMatchObject({ complete: false, summary: expect.stringMatching(/^Moved 3 of 9 pages.*to spare/) });
  expect(await pagesOf(node)).toEqual({ 12: 1, 21: 6 });
  await expect(movePages(node, { from: 12, to: 21, pages: 1 })).rejects.toThrow('No page has moved');
  await expect(movePages(node, { from: 21, to: 63, pages: 1 })).rejects.toThrow('invalid src or dst');
});

test('BUSY is waited out, but not for ever', async () => {
  let [busy, moved] = [3, 0];
  const { node } = await scriptedNode((line) => {
    if (line === 'stats') return `STAT slabs_moved ${moved}\r\nEND\r\n`;
    if (!line.startsWith('slabs')) return undefined;
    if (busy-- > 0) return 'BUSY currently processing reassign request\r\n';
    moved++;
    return 'OK\r\n';
  });
  expect(await movePages(node, { from: 1, to: 2, pages: 2 })).toMatchObject({ moved: 2, evicted: null });
  busy = Number.POSITIVE_INFINITY;
  await expect(movePages(node, { from: 1, to: 2, pages: 1 }, 50)).rejects.toThrow('stayed busy');
});

test("memcached's automove, limit and counters change", async () => {
  const { node, fill, ask } = await realNode(['-m', '32']);
  await fill(10_000, 1000);
  expect((await setAutomove(node, { on: false })).complete).toBe(true);
  await expect(setMemoryLimit(node, { megabytes: 4 })).rejects.toThrow('below 8 MB');
  await expect(setMemoryLimit(node, { megabytes: 8 })).rejects.toMatchObject({ code: 'conflict' });
  expect((await setMemoryLimit(node, { megabytes: 48 })).summary).toMatch(/^The limit is 48 MB until .* it was 32 MB/);
  expect(await ask('stats settings')).toMatch(/maxbytes 50331648\r.*slab_automove 0\r/s);
  await resetStats(node);
  expect(await ask('stats')).toMatch(/cmd_set 0\r.*curr_items 10000\r/s);
  await expect(disconnectClient(node, { id: '1', address: 'a' })).rejects.toMatchObject({ code: 'unsupported' });
});

test('with SASL the counters can be reset, and the other tools say why they cannot run', async () => {
  const node = anyNodeAt((await saslForTest()).endpoint, LOGIN);
  await node.readValue(Buffer.from('missing'), { maxBytes: 1 });
  expect((await node.stats('general')).get_misses).toBe('1');
  await resetStats(node);
  expect((await node.stats('general')).get_misses).toBe('0');
  expect((await offeredBy(node)).tools.console.reason).toContain('text protocol');
});

test("Redis's limit and counters change, and its commands are counted", async () => {
  const { node, redis } = await realRedis();
  await redis.set('large', 'x'.repeat(3_000_000));
  const sets = async () =>
    (await (await toolOf(node, 'commandStats'))()).commands.find(({ name }) => name === 'SET')?.calls;
  expect(await sets()).toBe(1);
  await resetStats(node);
  expect(await sets()).toBeUndefined();
  await expect(setMemoryLimit(node, { megabytes: 2 })).rejects.toThrow('evicts keys at once');
  expect(await redis.config('GET', 'maxmemory')).toEqual(['maxmemory', '0']);
  await setMemoryLimit(node, { megabytes: 2, belowUsed: true });
  expect(await redis.config('GET', 'maxmemory')).toEqual(['maxmemory', '2097152']);
});

test('only the client that was named is disconnected', async () => {
  const { node, redis } = await realRedis();
  const worker = redis.duplicate().on('error', () => {});
  onTestFinished(() => worker.disconnect());
  await worker.client('SETNAME', 'worker');
  const clients = await node.connections();
  const named = clients.find(({ name }) => name === 'worker');
  const own = clients.find(({ own }) => own);
  await expect(disconnectClient(node, own)).rejects.toThrow("Cachescope's own");
  await expect(disconnectClient(node, { ...named, address: own.address })).rejects.toThrow('no longer connected');
  await disconnectClient(node, named);
  expect((await node.connections()).map(({ id }) => id)).toEqual(
    clients.filter((one) => one !== named).map(({ id }) => id),
  );
});

test('the slow log is capped, and a server without CONFIG says what it lacks', async () => {
  const args = ['--slowlog-log-slower-than', '0', '--slowlog-max-len', '500', '--rename-command', 'CONFIG', ''];
  const { node, redis } = await realRedis(args);
  expect((await offeredBy(node)).tools.memoryLimit.reason).toContain('no CONFIG GET command');
  await Promise.all(Array.from({ length: 200 }, (_, at) => redis.set(`k${at}`, 'a b')));
  const { entries, total, thresholdMs } = await (await toolOf(node, 'slowLog'))();
  expect([entries.length, entries[0].command, total > 200, thresholdMs]).toEqual([128, 'set k199 "a b"', true, null]);
});

test.each([
  ['auth ada hunter2', 'auth ********'],
  ['HELLO 3 AUTH ada hunter2', 'HELLO ********'],
  ['config set masterauth hunter2', 'config set masterauth ********'],
  ['ACL SETUSER ada >hunter2', 'ACL SETUSER ada ********'],
  ['MIGRATE host 1 k 0 5 AUTH hunter2', 'MIGRATE host 1 k 0 5 ********'],
  ['GET auth', 'GET auth'],
])('the slow log shows %j as %j', (line, shown) => {
  expect(commandTextOf(line.split(' ').map((word) => Buffer.from(word)))).toBe(shown);
});
