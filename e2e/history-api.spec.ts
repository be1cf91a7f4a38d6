import { apiOf } from './support/api';
import { expect, test } from './support/test';

test('figures and marks outlive kill -9, and download as CSV', async ({ startMemcached, startProduct }) => {
  const memcached = await startMemcached();
  for (const key of ['token:1', 'token:2']) await memcached.command(`set ${key} 0 0 1\r\nx`);
  const product = await startProduct({ args: [memcached.url, '--poll', '200ms'] });
  const api = apiOf(product);
  await api.polled('memcached');
  const deletion = { match: { prefix: 'token:' }, confirm: 'memcached' };
  await api.job('/clusters/memcached/deletions', { ...deletion, dryRun: true });
  await api.job('/clusters/memcached/deletions', deletion);
  await api.job('/clusters/memcached/flush', { confirm: 'memcached' });
  const past = await api.get('/clusters/memcached/history');
  expect(past.marks.map(({ label }) => label)).toEqual(['Deleted 2 keys', 'Flushed 1 node']);

  product.signal('SIGKILL');
  await product.exited();
  await product.restart();
  const range = `from=0&to=${past.points.at(-1).time}`;
  expect((await api.get(`/clusters/memcached/history?${range}`)).points).toEqual(past.points);
  expect((await api.get('/clusters/memcached/history')).marks).toEqual(past.marks);

  const csv = await fetch(`${product.url}/api/v1/clusters/memcached/history.csv?${range}`);
  const [head, ...rows] = (await csv.text()).trim().split('\r\n');
  expect(head).toMatch(/^time,timeUtc,hitRatio,/);
  expect(rows.map((row) => Number(row.split(',')[0]))).toEqual(past.points.map(({ time }) => time));

  for (const query of ['history?from=2&to=1', 'history.csv?from=2&to=1', 'history?maxPoints=1']) {
    expect((await api.send('GET', `/clusters/memcached/${query}`)).status, query).toBe(400);
  }
});

test('a restart of the server is marked once', async ({ startMemcached, startProduct }) => {
  const memcached = await startMemcached();
  const api = apiOf(await startProduct({ args: [memcached.url, '--poll', '200ms'] }));
  await expect.poll(async () => (await api.get('/clusters/memcached')).totals.uptimeSec).toBeGreaterThan(4);
  await memcached.restart();
  const restarts = async () =>
    (await api.get('/clusters/memcached/history')).marks.filter(({ kind }) => kind === 'restart');
  await expect.poll(restarts).toHaveLength(1);
});
