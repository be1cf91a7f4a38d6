import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { withMemcachedClient, withRedisClient } from '@/e2e/support/caches';
import { slotOf } from '@/lib/engines/redis/topology/slot';
import { Fault } from '@/lib/model/fault';
import { databasesOf } from '@/lib/monitor/databases';
import { discovered, stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { figureOf, leaveFree } from '@/lib/no-harm/testing/full-caches';
import { startMemcached, startRedis } from '@/lib/servers/local-server';
import { startRedisCluster } from '@/lib/servers/redis-topologies';
import { slowLink } from '@/lib/servers/testing/slow-link';
import { placementOf } from '../routing/locate';
import { copyKey } from './copy-key';

const scans = { noteWritten() {}, noteDeleted() {} };
const sender =
  (kind) =>
  (cluster, name, text, more = {}, query = {}) =>
    copyKey({ cluster, scans, query: { name, ...query }, body: { to: { text }, ...more } }, kind);
const [rename, duplicate] = [sender('rename'), sender('copy')];
const fails = (work, code, words = '') =>
  expect(work).rejects.toMatchObject({ code, message: expect.stringContaining(words) });

/** Lets the application act once, just before Cachescope next calls `method` on any node. */
function aheadOf(cluster, method, act) {
  const spies = cluster.nodes.map(({ cache }) =>
    vi.spyOn(cache, method).mockImplementation(async (...args) => {
      for (const spy of spies) spy.mockRestore();
      await act();
      return cache[method](...args);
    }),
  );
}

const FILL_SET = "for n = 1, 200000 do redis.call('SADD', KEYS[1], 'member-of-a-huge-set-' .. n) end";

describe('one Redis', () => {
  let server;
  let redis;
  let third;
  beforeAll(async () => {
    server = withRedisClient(await startRedis(['--databases', '6']));
    redis = server.client;
    third = redis.duplicate({ db: 3 });
  });
  afterAll(() => {
    third.disconnect();
    return server.stop();
  });
  beforeEach(() => redis.flushall());

  test('a key keeps its expiry, never overwrites unasked, and shows in no hit ratio', async () => {
    const cluster = await discovered([server]);
    await redis.multi().hset('a', 'f', 'v').expire('a', 600).set('taken', 'theirs').exec();
    const foreignReads = async () => {
      const { counters, own } = await cluster.nodes[0].cache.read();
      return [counters.hits - own.hits, counters.misses - own.misses];
    };
    const atFirst = await foreignReads();
    for (const send of [rename, duplicate]) await fails(send(cluster, 'a', 'taken'), 'conflict', 'already exists');
    await fails(rename(cluster, 'a', 'a', { overwrite: true }), 'bad-request', 'already has');
    await fails(rename(cluster, 'a', ''), 'bad-request', 'empty');
    await fails(rename(cluster, 'a', 'b', { db: 6 }), 'bad-request', 'no database');
    await fails(rename(cluster, 'none', 'taken', { overwrite: true }), 'not-found');
    expect(await rename(cluster, 'a', 'b')).toMatchObject({ name: 'b', type: 'hash' });
    await duplicate(cluster, 'b', 'taken', { overwrite: true });
    await duplicate(cluster, 'b', 'b', { db: 3 });
    await rename(cluster, 'b', 'c', { db: 3 });
    await rename(cluster, 'c', 'c', { db: 0 }, { db: 3 });
    expect(await foreignReads()).toEqual(atFirst);
    expect([(await redis.keys('*')).sort(), await third.keys('*')]).toEqual([['c', 'taken'], ['b']]);
    for (const [client, name] of [
      [redis, 'c'],
      [redis, 'taken'],
      [third, 'b'],
    ]) {
      expect(await client.hgetall(name)).toEqual({ f: 'v' });
      expect(await client.ttl(name)).toBeGreaterThan(500);
    }
    expect(await databasesOf(cluster)).toMatchObject({ count: 6, databases: [{ keys: 2 }, { db: 3, keys: 1 }] });
  });

  test('between databases, a name taken or a key deleted at the last moment costs nothing', async () => {
    const cluster = await discovered([server]);
    await redis.mset('a', 'mine', 'b', 'bystander');
    await third.set('a', 'bystander');
    aheadOf(cluster, 'relocateKey', () => third.set('b', 'theirs'));
    await fails(rename(cluster, 'a', 'b', { db: 3 }), 'conflict');
    expect(await redis.mget('a', 'b')).toEqual(['mine', 'bystander']);
    aheadOf(cluster, 'relocateKey', () => redis.del('a'));
    await fails(rename(cluster, 'a', 'b', { db: 3, overwrite: true }), 'not-found');
    expect([await redis.keys('*'), await third.dbsize()]).toEqual([['b'], 2]);
    expect(await third.mget('a', 'b')).toEqual(['bystander', 'theirs']);
  });

  test('a huge key is renamed in place on a full server, but neither copied nor overwritten', async () => {
    const cluster = await discovered([server]);
    await redis.eval(FILL_SET, 1, 'huge');
    await redis.mset('small', 'x', 'large', 'x'.repeat(2_000_000));
    await leaveFree(redis, 1_000_000);
    onTestFinished(() => redis.config('SET', 'maxmemory', 0));
    await fails(duplicate(cluster, 'huge', 'twin', { evict: true }), 'too-large', 'stall');
    await fails(rename(cluster, 'small', 'huge', { overwrite: true }), 'too-large', 'Delete it first');
    await fails(duplicate(cluster, 'large', 'twin'), 'no-room');
    await rename(cluster, 'huge', 'renamed');
    await rename(cluster, 'renamed', 'moved', { db: 3 });
    expect([await third.scard('moved'), await figureOf(redis, 'evicted_keys')]).toEqual([200_000, 0]);
  });

  test('a user who may not rename is told so, and the key stays', async () => {
    await redis.acl('SETUSER', 'limited', 'on', '>secret', '~*', '+@all', '-renamenx');
    const cluster = await discovered([server], { username: 'limited', password: 'secret' });
    await redis.set('a', 'mine');
    for (const db of [0, 3]) await fails(rename(cluster, 'a', 'b', { db }), 'denied', 'RENAMENX');
    expect([await redis.keys('*'), await third.dbsize()]).toEqual([['a'], 0]);
  });
});

describe('a Redis Cluster', () => {
  let servers;
  /** The owners of the tags {b} and {a}. */
  let from;
  let to;
  beforeAll(async () => {
    servers = await startRedisCluster({ primaries: 2 });
    [from, to] = servers.primaries;
  });
  afterAll(() => servers.stop());
  beforeEach(async () => {
    await Promise.all([from.call('FLUSHALL'), to.call('FLUSHALL')]);
    await from.call('HSET', '{b}old', 'f', 'v');
  });

  test('a key crosses shards and slots with its expiry', async () => {
    const cluster = await discovered([from]);
    await from.call('EXPIRE', '{b}old', 600);
    await fails(rename(cluster, '{b}old', 'x', { db: 1 }), 'bad-request', 'only database 0');
    await rename(cluster, '{b}old', '{b}same-slot');
    await rename(cluster, '{b}same-slot', '{c}same-node');
    await duplicate(cluster, '{c}same-node', '{a}twin');
    await fails(rename(cluster, '{c}same-node', '{a}twin'), 'conflict');
    await rename(cluster, '{c}same-node', '{a}twin', { overwrite: true });
    expect([await from.call('DBSIZE'), await to.call('HGET', '{a}twin', 'f')]).toEqual([0, 'v']);
    expect(await to.call('TTL', '{a}twin')).toBeGreaterThan(500);
  });

  test('a write, a deletion or a lost connection between the steps loses nothing, and is told', async () => {
    const cluster = await discovered([from]);
    aheadOf(cluster, 'restoreKeys', () => from.call('HSET', '{b}old', 'f', 'newer'));
    await fails(rename(cluster, '{b}old', '{a}1'), 'partly-done', 'changed meanwhile and was kept');
    aheadOf(cluster, 'restoreKeys', () => Promise.reject(new Fault('timeout', 'No answer.')));
    await fails(rename(cluster, '{b}old', '{a}2'), 'timeout', 'The original is untouched');
    aheadOf(cluster, 'restoreKeys', () => to.call('SET', '{a}3', 'theirs'));
    await fails(rename(cluster, '{b}old', '{a}3'), 'conflict');
    aheadOf(cluster, 'restoreKeys', () => from.call('CLIENT', 'KILL', 'TYPE', 'normal'));
    await fails(rename(cluster, '{b}old', '{a}4'), 'partly-done', 'both names may exist');
    expect([await from.call('HGET', '{b}old', 'f'), await to.call('GET', '{a}3')]).toEqual(['newer', 'theirs']);
    aheadOf(cluster, 'restoreKeys', () => from.call('DEL', '{b}old'));
    await fails(rename(cluster, '{b}old', '{a}5'), 'partly-done', 'last known value');
    expect(await to.call('HGET', '{a}5', 'f')).toBe('newer');
  });

  test('a user who may not delete is refused before there is a copy', async () => {
    for (const node of [from, to])
      await node.call('ACL', 'SETUSER', 'keeper', 'on', '>secret', '~*', '+@all', '-unlink');
    const cluster = await discovered([from], { username: 'keeper', password: 'secret' });
    await fails(rename(cluster, '{b}old', '{a}new'), 'denied', 'UNLINK');
    expect([await from.call('DBSIZE'), await to.call('DBSIZE')]).toEqual([1, 0]);
  });

  test('a new name in a slot that is moving goes to the node that imports it', async () => {
    const cluster = await discovered([from]);
    const slot = slotOf(Buffer.from('a'));
    await from.call('CLUSTER', 'SETSLOT', slot, 'IMPORTING', to.id);
    await to.call('CLUSTER', 'SETSLOT', slot, 'MIGRATING', from.id);
    onTestFinished(() => Promise.all([from, to].map((node) => node.call('CLUSTER', 'SETSLOT', slot, 'STABLE'))));
    await rename(cluster, '{b}old', '{a}new');
    expect([await from.call('KEYS', '*'), await to.call('DBSIZE')]).toEqual([['{a}new'], 0]);
  });
});

describe('memcached', () => {
  const engine = 'memcached';
  let pool;
  beforeAll(async () => {
    pool = (await Promise.all([startMemcached(), startMemcached()])).map(withMemcachedClient);
  });
  afterAll(() => Promise.all(pool.map((server) => server.stop())));

  test('each new name goes where the application looks, with flags and expiry', async () => {
    const cluster = await discovered(pool, { engine, routing: 'libketama' });
    const homeOf = (name) => pool.find(({ port }) => placementOf(cluster, { name }).node.endsWith(`-${port}`));
    const names = Array.from({ length: 64 }, (_, at) => `name:${at}`);
    const [first, second] = pool.map((server) => names.find((name) => homeOf(name) === server));
    await pool[1].setMany([['old', 'value', 77]], 600);
    await rename(cluster, 'old', first);
    await duplicate(cluster, first, second);
    await fails(rename(cluster, first, second), 'conflict');
    await fails(rename(cluster, first, 'n'.repeat(251)), 'bad-request', '250');
    await fails(rename(cluster, first, 'b', { db: 1 }), 'unsupported');
    for (const name of [first, second]) {
      expect(await homeOf(name).command(`mg ${name} f t v`)).toMatch(/^VA 5 f77 t(59\d|600)\r\nvalue/);
    }
    expect([await pool[1].get('old'), await pool[1].get(first)]).toEqual([null, null]);
  });

  test('without a scheme, the node is asked for and never guessed', async () => {
    const cluster = await discovered(pool, { engine });
    await pool[0].set('stray', 'value');
    await fails(rename(cluster, 'stray', 'guess'), 'bad-request', 'Name one as node');
    await rename(cluster, 'stray', 'stray', {
      node: cluster.nodes.find(({ address }) => address === pool[1].address).id,
    });
    expect([await pool[0].get('stray'), await pool[1].get('stray')]).toEqual([null, 'value']);
  });

  test.for(['append busy 0 0 1\r\n!', 'touch busy 9000', 'touch busy 5'])('%j keeps the original', async (line) => {
    const cluster = await discovered([pool[0]], { engine });
    await pool[0].set('busy', 'value', 600);
    aheadOf(cluster, 'restoreKeys', () => pool[0].command(line));
    await fails(rename(cluster, 'busy', 'calm', { overwrite: true }), 'partly-done', 'was kept');
    expect(await pool[0].get('busy')).toMatch(/^value/);
  });

  test('a full and distant server evicts for a copy only when that is allowed', async () => {
    const server = withMemcachedClient(await stoppedAfterTest(startMemcached(['-m', '4', '-o', 'slab_automove=0'])));
    await server.fill('item:', 300, 20_000);
    const cluster = await discovered([(await stoppedAfterTest(slowLink(server, 1_000_000))).endpoint], { engine });
    const { evictions } = await server.stats();
    await fails(rename(cluster, 'item:299', 'new'), 'no-room');
    expect((await server.stats()).evictions).toBe(evictions);
    await rename(cluster, 'item:299', 'new', { evict: true });
    expect([(await server.get('new')).length, await server.get('item:299')]).toEqual([20_000, null]);
  });

  test('a server without versions duplicates, but does not rename', async () => {
    const server = withMemcachedClient(await stoppedAfterTest(startMemcached(['-C'])));
    const cluster = await discovered([server], { engine });
    await server.set('a', 'value');
    await fails(rename(cluster, 'a', 'b'), 'unsupported', '-C');
    expect(await duplicate(cluster, 'a', 'b')).toMatchObject({ name: 'b', ttlSec: -1 });
  });
});
