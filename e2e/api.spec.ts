import { once } from 'node:events';
import { get } from 'node:http';
import { apiOf } from './support/api';
import { expect, test } from './support/test';

const FAST = ['--poll', '200ms'];

test('a script lists, reads, deletes and flushes on both engines', async ({
  startMemcached,
  startRedis,
  startProduct,
}) => {
  const [memcached, redis] = [await startMemcached(), await startRedis()];
  const names = ['100%', 'S#1#x', 'a+b', 'a/../b', 'a:1', 'a:[1]', 'a?b&c'];
  for (const name of names)
    await Promise.all([memcached.set(name, `is ${name}`), redis.client.set(name, `is ${name}`)]);
  const api = apiOf(await startProduct({ args: [memcached.url, redis.url, ...FAST] }));

  for (const cluster of ['memcached', 'redis']) {
    const scan = await api.job(`/clusters/${cluster}/scans`);
    const listed = async (query = '') =>
      (await api.get(`/scans/${scan.id}/keys?sort=name&${query}`)).keys.map(({ name }) => name);
    expect(scan).toMatchObject({ state: 'done', result: { keys: names.length } });
    expect(await listed()).toEqual(names);
    expect(await listed('prefix=a:[1]')).toEqual(['a:[1]']);

    for (const name of names.slice(0, -1)) {
      const path = `/clusters/${cluster}/key?name=${encodeURIComponent(name)}`;
      expect(await api.get(path)).toMatchObject({ name, ttlSec: -1, value: { text: `is ${name}` } });
      expect((await api.send('DELETE', path)).body).toEqual({ deleted: 1 });
      expect((await api.send('GET', path)).status).toBe(404);
    }
    expect(await listed()).toEqual(['a?b&c']);

    const unconfirmed = await api.send('POST', `/clusters/${cluster}/flush`, { confirm: 'yes' });
    expect(unconfirmed).toMatchObject({ status: 400, body: { error: { code: 'not-confirmed' } } });
    expect(await api.job(`/clusters/${cluster}/flush`, { confirm: cluster })).toMatchObject({ state: 'done' });
    expect(await listed()).toEqual([]);
    expect((await api.polled(cluster)).totals.lifetimeHitRatio, 'its own reads do not count').toBeNull();
  }
  expect([await memcached.get('a?b&c'), await redis.client.dbsize()]).toEqual([null, 0]);
  expect((await api.get('/audit')).entries.filter(({ action }) => action === 'flush')).toMatchObject([
    { cluster: 'redis', outcome: 'ok' },
    { cluster: 'redis', outcome: 'refused' },
    { cluster: 'memcached', outcome: 'ok' },
    { cluster: 'memcached', outcome: 'refused' },
  ]);
});

test('a cluster that names a database flushes only that one', async ({ startRedis, startProduct }) => {
  const redis = await startRedis();
  await redis.client.pipeline().set('zero', '0').select(3).set('three', '3').exec();
  const api = apiOf(await startProduct({ args: [`${redis.url}/3`] }));
  await api.job('/clusters/redis/flush', { confirm: 'redis' });
  expect((await redis.client.info('keyspace')).match(/db\d+/g)).toEqual(['db0']);
});

test('a frozen node holds up no other, and work that it missed is not called done', async ({
  startMemcached,
  startProduct,
}) => {
  const [healthy, frozen] = [await startMemcached(), await startMemcached()];
  const clusters = [{ id: 'web', engine: 'memcached', servers: [healthy.address, frozen.address], timeout: '2s' }];
  const api = apiOf(await startProduct({ settings: { clusters }, args: FAST }));
  await api.polled('web');

  frozen.signal('SIGSTOP');
  const frozenAt = Date.now();
  await expect.poll(async () => (await api.get('/clusters/web')).nodes[1].error?.code).toBe('timeout');
  const { nodes, coverage } = await api.polled('web', 1);
  expect(coverage).toEqual({ nodes: 2, up: 1, down: 1, counted: 1 });
  const { points } = await api.get(`/clusters/web/history?node=${nodes[0].id}&from=${frozenAt}`);
  expect(points.length, 'polls of the healthy node while the other timed out').toBeGreaterThan(3);

  const flush = await api.job('/clusters/web/flush', { confirm: 'web' });
  expect(flush).toMatchObject({ state: 'failed', nodes: [{ ok: true }, { ok: false, error: { code: 'timeout' } }] });
  const lookup = await api.send('GET', '/clusters/web/key?name=absent');
  expect(lookup.body.error.code, 'the frozen node may hold it').toBe('timeout');
});

test('a reset leaves a gap in history, and history outlives a restart', async ({ startMemcached, startProduct }) => {
  const memcached = await startMemcached();
  await memcached.read('absent', 5000);
  const product = await startProduct({ args: [memcached.url, ...FAST] });
  const api = apiOf(product);
  const misses = async (to = Date.now()) =>
    (await api.get(`/clusters/memcached/history?to=${to}`)).points.map(({ missesPerSec }) => missesPerSec);
  await expect.poll(misses).toContain(0);
  await memcached.command('stats reset');
  await expect.poll(async () => JSON.stringify(await misses())).toMatch(/0(,null)+,0/);

  const stoppedAt = Date.now();
  await product.restart();
  expect(new Set(await misses(stoppedAt))).toEqual(new Set([null, 0]));
});

test('read-only mode, a foreign Host and cross-site writes are refused', async ({ startMemcached, startProduct }) => {
  const memcached = await startMemcached();
  await memcached.set('kept', 'yes');
  const [open, readOnly] = [
    await startProduct({ args: [memcached.url] }),
    await startProduct({ args: [memcached.url, '--read-only'] }),
  ];
  const refusals = async (api) => [
    (await api.send('DELETE', '/clusters/memcached/key?name=kept')).body.error?.code,
    (await api.send('POST', '/clusters/memcached/flush', { confirm: 'memcached' })).body.error?.code,
  ];
  expect(await refusals(apiOf(readOnly))).toEqual(['read-only', 'read-only']);
  expect(await apiOf(readOnly).job('/clusters/memcached/scans')).toMatchObject({ result: { keys: 1 } });
  expect(await refusals(apiOf(open, { origin: 'https://example.com' }))).toEqual(['cross-site', 'cross-site']);
  expect(await refusals(apiOf(open, { 'sec-fetch-site': 'same-site' }))).toEqual(['cross-site', 'cross-site']);
  for (const path of ['/', '/api/v1/clusters']) {
    const [response] = await once(get(`${open.url}${path}`, { headers: { host: 'example.com' } }), 'response');
    expect(response.resume().statusCode).toBe(403);
  }
  expect((await apiOf(open).send('DELETE', '/clusters/memcached/key?name=kept&nod=1')).status).toBe(400);
  for (const path of ['/clusters/%ff', '/clusters/memcached/key?name=%ff'])
    expect((await apiOf(open).send('GET', path)).status, path).toBe(400);
  expect(await memcached.get('kept')).toBe('yes');
});
