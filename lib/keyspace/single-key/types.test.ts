import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { withRedisClient } from '@/e2e/support/caches';
import { bulk, scriptedRedis } from '@/lib/engines/redis/testing/scripted-redis';
import { discovered } from '@/lib/monitor/testing/watch';
import { figureOf, leaveFree } from '@/lib/no-harm/testing/full-caches';
import { startRedis } from '@/lib/servers/local-server';
import { hyperLogLogCount } from '@/lib/values/hyperloglog';
import { copyKey } from './copy-key';
import { readKey, readRawValue } from './read-key';
import { writeKey } from './write-key';

const { REDIS_JSON_MODULE, REDIS_HELLOTYPE_MODULE } = process.env;
const scans = { noteWritten() {}, noteDeleted() {} };

let server;
let redis;
beforeAll(async () => {
  const modules = [REDIS_JSON_MODULE, REDIS_HELLOTYPE_MODULE].flatMap((path) => (path ? ['--loadmodule', path] : []));
  server = withRedisClient(await startRedis(modules));
  redis = server.client;
});
afterAll(() => server.stop());

test.for([0, 1, 300, 5000, 60_000])('a HyperLogLog of %i counts as PFCOUNT does, and is not written', async (items) => {
  const name = `visitors:${items}`;
  await redis.eval(
    "redis.call('PFADD', KEYS[1]) for n = 1, ARGV[1] do redis.call('PFADD', KEYS[1], n) end",
    1,
    name,
    items,
  );
  const stored = await redis.getBuffer(name);
  const { hyperLogLog, bits } = await readKey(await discovered([server]), { name });
  expect((await redis.getBuffer(name)).equals(stored)).toBe(true);
  expect([hyperLogLog, bits]).toEqual([{ count: await redis.pfcount(name) }, undefined]);
  for (const damaged of [stored.subarray(0, -1), Buffer.concat([stored, Buffer.from([1])]), stored.subarray(0, 5)]) {
    expect(hyperLogLogCount(damaged)).toBeNull();
  }
});

test('a bitmap shows its set bits, and a long one is counted a range at a time', async () => {
  const cluster = await discovered([server]);
  for (const offset of [7, 8, 1000]) await redis.setbit('seen', offset, 1);
  await redis.set('text', 'plain');
  expect((await readKey(cluster, { name: 'seen' })).bits).toEqual({ set: 3, countedBytes: 126, first: [7, 8, 1000] });
  expect((await readKey(cluster, { name: 'text' })).bits).toBeUndefined();
  expect((await readKey(cluster, { name: 'seen' })).value.problem).toBeNull();
  expect((await readKey(cluster, { name: 'seen', as: 'gzip' })).value.problem).toContain('Not valid gzip');
  for (const offset of [2 ** 25 - 1, 2 ** 25, 9 * 2 ** 23 - 1]) await redis.setbit('seen', offset, 1);
  expect((await readKey(cluster, { name: 'seen' })).bits).toMatchObject({ set: 6, countedBytes: 9 * 2 ** 20 });
  expect(await redis.info('commandstats')).toContain('cmdstat_bitcount:calls=3,');
});

describe('on a scripted server', () => {
  const key = Buffer.from('k');
  const holding = (type, bytes, more = {}) =>
    scriptedRedis({ TYPE: `+${type}\r\n`, MEMORY: `:${bytes}\r\n`, PTTL: ':5000\r\n', OBJECT: ':1\r\n', ...more });
  const read = async (node) => (await node).readValue(key, { maxBytes: 1000 });

  test('a document is read, unless it is huge or the user may not', async () => {
    const script = { 'JSON.GET': bulk('{"a":1}') };
    expect(String((await read(holding('ReJSON-RL', 100, script))).data)).toBe('{"a":1}');
    expect((await read(holding('ReJSON-RL', 9e6, script))).notShown).toContain('stall');
    expect((await read(holding('ReJSON-RL', 100, { 'JSON.GET': '-NOPERM\r\n' }))).notShown).toContain('+json.get');
  });

  test('a document is replaced only by JSON, and keeps its expiry', async () => {
    const sent = [];
    const queue = (socket, args) => sent.push(args.join(' ')) && socket.write('+QUEUED\r\n');
    const node = await holding('ReJSON-RL', 100, { 'JSON.SET': queue, PEXPIRE: queue, EXEC: '*2\r\n+OK\r\n:1\r\n' });
    const save = (text) => node.changeKey(key, { op: 'replace', data: Buffer.from(text) }, {});
    await expect(save('{"a":')).rejects.toMatchObject({ code: 'bad-request' });
    await save('{"a":2}');
    expect(sent).toEqual(['JSON.SET k . {"a":2}', 'PEXPIRE k 5000']);
  });

  test("another module's type says why it is not shown", async () => {
    expect((await read(holding('MBbloom--', 100))).notShown).toContain('MBbloom-- belongs to a module');
  });
});

const duplicate = (cluster, name) =>
  copyKey({ cluster, scans, query: { name }, body: { to: { text: `${name}:twin` } } }, 'copy');

describe.runIf(REDIS_JSON_MODULE)('with RedisJSON', () => {
  test('a document is viewed, downloaded, edited and duplicated, with its digits and expiry', async () => {
    const cluster = await discovered([server]);
    const [query, text] = [{ name: 'doc' }, '{"id":248480010225057793,"name":"Zoë \\"Z\\"\\n日本","tags":[1.5,null]}'];
    await redis.call('JSON.SET', 'doc', '.', text);
    await redis.expire('doc', 600);
    const foreignHits = () => cluster.nodes[0].cache.read().then(({ counters, own }) => counters.hits - own.hits);
    const hits = await foreignHits();
    const { value, version } = await readKey(cluster, query);
    expect(value).toMatchObject({ layers: ['json'], storedText: text });
    expect(String((await (await readRawValue(cluster, query)).chunks.next()).value)).toBe(text);

    const edited = text.replace('1.5', '2');
    expect((await writeKey(cluster, scans, query, { text: edited, version })).ttlSec).toBeGreaterThan(500);
    await expect(writeKey(cluster, scans, query, { text, version })).rejects.toMatchObject({ code: 'conflict' });
    await expect(writeKey(cluster, scans, query, { op: 'append', text })).rejects.toMatchObject({ code: 'conflict' });
    expect(await foreignHits()).toBe(hits);
    expect(await duplicate(cluster, 'doc')).toMatchObject({ type: 'ReJSON-RL' });
    expect((await readKey(cluster, { name: 'doc:twin' })).value.storedText).toBe(edited);
  });

  test('a document that a full server has no room to send is not asked for', async () => {
    await redis.call('JSON.SET', 'large', '.', JSON.stringify(Array(200).fill('x'.repeat(10_000))));
    const cluster = await discovered([server]);
    await leaveFree(redis, 1_000_000);
    onTestFinished(() => redis.config('SET', 'maxmemory', 0));
    expect((await readKey(cluster, { name: 'large' })).notShown).toContain('maxmemory');
    expect(await figureOf(redis, 'evicted_keys')).toBe(0);
  });
});

test.runIf(REDIS_HELLOTYPE_MODULE)("Redis's example type is named, not shown, and can be duplicated", async () => {
  const cluster = await discovered([server]);
  await redis.call('HELLOTYPE.INSERT', 'hello', 7);
  expect(await readKey(cluster, { name: 'hello' })).toMatchObject({ type: 'hellotype', notShown: expect.any(String) });
  await expect(readRawValue(cluster, { name: 'hello' })).rejects.toMatchObject({ code: 'unsupported' });
  await duplicate(cluster, 'hello');
  expect(await redis.call('HELLOTYPE.LEN', 'hello:twin')).toBe(1);
});
