import { apiOf } from './support/api';
import { expect, test } from './support/test';

const DAY = 86_400;
const keyPath = (cluster: string, name: string, more = '') =>
  `/clusters/${cluster}/key?name=${encodeURIComponent(name)}${more}`;

test('a script changes strings on memcached and Redis', async ({ startMemcached, startRedis, startProduct }) => {
  const [memcached, redis] = [await startMemcached(), await startRedis()];
  const api = apiOf(await startProduct({ args: [memcached.url, redis.url] }));
  const stored = { memcached: memcached.get, redis: (name: string) => redis.client.get(name) };

  for (const cluster of ['memcached', 'redis'] as const) {
    await api.polled(cluster);
    const put = async (name: string, body: object) => (await api.send('PUT', keyPath(cluster, name), body)).status;
    const read = (name: string) => api.get(keyPath(cluster, name));

    await test.step(`${cluster}: names and values are exact`, async () => {
      for (const name of ['S#1#x', 'a?b&c', 'a/../b', '100%']) {
        const text = `\ufeff${name}\r\nEND\r\nпривет 248480010225057793`;
        expect(await put(name, { text })).toBe(200);
        expect(await stored[cluster](name)).toBe(text);
        expect((await read(name)).value.text).toBe(text);
      }
    });

    await test.step(`${cluster}: what is left out is kept`, async () => {
      const flags = cluster === 'memcached' ? 7 : undefined;
      expect(await put('k', { text: 'one', ttlSec: 45 * DAY, flags })).toBe(200);
      expect(await put('k', { text: 'secret' })).toBe(200);
      const edited = await read('k');
      expect(edited.flags).toBe(flags ?? null);
      expect(edited.ttlSec / DAY).toBeCloseTo(45, 2);
      expect(await put('k', { flags: 9 })).toBe(flags ? 200 : 422);
      expect(await put('k', { ttlSec: -1 })).toBe(200);
      expect(await read('k')).toMatchObject({ ttlSec: -1, flags: flags ? 9 : null, value: { text: 'secret' } });
    });

    await test.step(`${cluster}: bad requests change nothing`, async () => {
      const bad = [
        {},
        { ttlSec: 0 },
        { ttlSec: -2 },
        { text: 'a', base64: 'YQ==' },
        { text: '\ud800' },
        { op: 'append' },
        { op: 'increment', text: '1' },
      ];
      for (const body of bad) expect(await put('k', body), JSON.stringify(body)).toBe(400);
      expect(await put('k', { op: 'add', text: 'x' })).toBe(409);
      expect(await stored[cluster]('k')).toBe('secret');
    });

    await test.step(`${cluster}: a stale version or an expired key gets 409`, async () => {
      const { version } = await read('k');
      expect(await put('k', { text: 'two', version })).toBe(200);
      expect(await put('k', { text: 'three', version })).toBe(409);
      const current = await read('k');
      await (cluster === 'redis' ? redis.client.pexpireat('k', 1) : memcached.command('touch k -1'));
      expect(await put('k', { text: 'three', version: current.version })).toBe(409);
      for (const body of [
        { ttlSec: 60 },
        { op: 'replace', text: 'x' },
        { op: 'append', text: 'x' },
        { op: 'increment' },
      ]) {
        expect(await put('k', body)).toBe(404);
      }
      expect(await stored[cluster]('k')).toBeNull();
    });

    await test.step(`${cluster}: counters keep every digit`, async () => {
      await put('n', { op: 'add', text: '4848001022505779' });
      await put('n', { op: 'prepend', text: '2' });
      await put('n', { op: 'append', text: '3' });
      await put('n', { op: 'increment', by: '9007199254740993' });
      await put('n', { op: 'decrement' });
      expect(await stored[cluster]('n')).toBe('257487209479798785');
    });
  }
  const audit = JSON.stringify(await api.get('/audit'));
  expect(audit).toContain('k, set, TTL 3888000 s, flags 7');
  expect(audit).not.toContain('secret');
});

test('a key is written where it is, and a node is never guessed', async ({ startMemcached, startProduct }) => {
  const [first, second] = [await startMemcached(), await startMemcached()];
  await first.set('both', 'old');
  await second.setMany([
    ['both', 'old'],
    ['one', 'old'],
  ]);
  const api = apiOf(await startProduct({ args: [`${first.url},${second.address}`] }));
  await api.polled('memcached');
  const put = (name: string, more = '') => api.send('PUT', keyPath('memcached', name, more), { text: 'new' });
  const copies = async (name: string) => [await first.get(name), await second.get(name)];
  const { node } = (await put('one')).body;
  expect(await copies('one')).toEqual([null, 'new']);
  for (const name of ['both', 'fresh']) {
    expect(await put(name)).toMatchObject({ status: 400, body: { error: { message: expect.stringContaining(node) } } });
    await put(name, `&node=${node}`);
  }
  expect([await copies('both'), await copies('fresh')]).toEqual([
    ['old', 'new'],
    [null, 'new'],
  ]);
});

test('collections are paged, capped and never overwritten by a string', async ({ startRedis, startProduct }) => {
  const { client, url } = await startRedis();
  const names = Array.from({ length: 600 }, (_, at) => `m${at}`);
  await client.hset('hash', ...names.flatMap((name) => [name, 'v']));
  await client.rpush('list', ...names);
  await client.sadd('set', ...names);
  await client.zadd('zset', ...names.flatMap((name, at) => [at, name]));
  await Promise.all(names.map((name) => client.xadd('stream', '*', 'name', name)));
  await client.hset('wide', 'field', 'x'.repeat(2 ** 20));
  const api = apiOf(await startProduct({ args: [url] }));
  await api.polled('redis');

  for (const type of ['hash', 'list', 'set', 'zset', 'stream']) {
    const seen = new Set();
    let from = '';
    do {
      const { members, cursor } = await api.get(`/clusters/redis/key/members?name=${type}&limit=200${from}`);
      for (const { name } of members) seen.add(name.text);
      from = cursor === null ? '' : `&cursor=${encodeURIComponent(cursor)}`;
    } while (from);
    expect(seen.size, type).toBe(600);
    expect((await api.send('PUT', keyPath('redis', type), { text: 'x' })).status).toBe(409);
    expect(await client.type(type)).toBe(type);
  }
  const wide = await api.get('/clusters/redis/key/members?name=wide');
  expect(wide.members[0].value).toMatchObject({ truncated: true, bytes: 2 ** 20, base64: null });
  const again = { op: 'add', type: 'set', name: { text: 'x' }, newKey: { ttlSec: 5 } };
  expect((await api.send('POST', '/clusters/redis/key/members?name=set', again)).status).toBe(409);
  expect(await client.ttl('set')).toBe(-1);
});
