import { once } from 'node:events';
import { inflateRawSync } from 'node:zlib';
import pino from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { Settings } from '@/lib/config/settings';
import { memcached, redis } from '@/lib/keyspace/bulk/testing/bulk-work';
import { metricsPage } from '@/lib/metrics/metrics-page';
import { Census, NamespaceHistory } from '@/lib/model/census';
import { startRuntime } from '@/lib/runtime';
import { Store } from '@/lib/store/store';
import { dataFolder } from '@/lib/store/testing/stores';
import { visibleCensus } from './visible-census';

const [viewer, inspector] = ['viewer', 'inspector'].map((role) => ({ name: role, role, clusters: null }));
const PATIENTLY = { timeout: 15_000, interval: 20 };

async function watching(engine, servers, more = {}) {
  const cluster = { id: 'web', engine, timeout: '20s', servers: servers.map(({ address }) => address) };
  const dataDir = more.dataDir ?? dataFolder();
  const settingsWith = (global, own = {}) =>
    Settings.parse({ poll: '100ms', dataDir, clusters: [{ ...cluster, ...own }], ...global });
  const runtime = startRuntime(settingsWith(more), pino({ enabled: false }));
  let stopped;
  const stop = () => (stopped ??= runtime.stop());
  onTestFinished(stop);
  const web = () => runtime.fleet.cluster('web');
  await expect.poll(() => web().nodes.filter(({ current }) => current), PATIENTLY).toHaveLength(servers.length);
  return {
    ...runtime,
    stop,
    dataDir,
    web,
    view: () => runtime.censuses.view(web()),
    take: () => runtime.jobs.ended(runtime.censuses.start(web()).id),
    change: (global, own) => runtime.reload(settingsWith(global, own)),
  };
}

test('the first census comes by itself, and estimates a cluster from three of its nodes', async () => {
  const servers = await Promise.all(Array.from({ length: 4 }, () => memcached(['-m', '16', '-o', 'hashpower=15'])));
  for (const server of servers) await Promise.all([server.fill('user:', 18_000, 20), server.fill('page:', 6000, 400)]);
  const watch = await watching('memcached', servers);
  await expect.poll(() => watch.view().takenAt, PATIENTLY).not.toBeNull();

  const census = Census.parse(watch.view());
  expect(census).toMatchObject({ sampledNodes: 3, exact: false, off: null, problem: null });
  expect(census.sampledKeys).toBeLessThan(60_000);
  expect(census.namespaces.map(({ namespace }) => namespace)).toEqual(['page:', 'user:']);
  expect(census.namespaces[0].keys / 24_000).toBeCloseTo(1, 1);
  expect(census.namespaces[1].keys / 72_000).toBeCloseTo(1, 1);
  expect(census.unaccountedBytes / watch.web().view([]).totals.usedBytes).toBeLessThan(0.05);
  expect(census.nextAt - census.takenAt).toBeGreaterThanOrEqual(30_000);

  expect(metricsPage(watch, inspector)).toContain(
    `cachescope_namespace_bytes{cluster="web",namespace="page:"} ${census.namespaces[0].bytes}\n`,
  );
  expect(metricsPage(watch, viewer) + JSON.stringify(visibleCensus(census, viewer))).not.toContain('page:');
});

test('a full Redis tells what grew and what it evicts, stores no key, and goes on after a restart', async () => {
  const server = await redis();
  const { client } = server;
  const fill = (prefix, count) =>
    client.pipeline(Array.from({ length: count }, (_, at) => ['set', `${prefix}${at}`, 'x'.repeat(1000)])).exec();
  const read = () => client.mget(Array.from({ length: 300 }, (_, at) => `user:hunter${at}`));
  await client.config('SET', 'maxmemory', '6mb', 'maxmemory-policy', 'allkeys-lru');
  await fill('user:hunter', 3000);
  const first = await watching('redis', [server], { census: false, readOnly: true });
  expect(await first.take()).toMatchObject({ kind: 'census', state: 'done', nodes: [{ ok: true, count: 3000 }] });
  expect(first.view()).toMatchObject({ exact: true, namespaces: [{ namespace: 'user:', keys: 3000 }], nextAt: null });
  const began = first.view().takenAt;

  await fill('preview:', 1800);
  const twins = [first.censuses.start(first.web()), first.censuses.start(first.web())];
  expect(twins[1].id).toBe(twins[0].id);
  await first.jobs.ended(twins[0].id);
  const [node] = first.web().nodes;
  expect(first.censuses.growth('web', 0)).toMatchObject([
    { namespace: 'preview:', since: began, neverExpiringShare: 1 },
  ]);
  expect(first.censuses.namespacesOn('web', node.id)).toEqual(first.view().namespaces);
  expect(first.censuses.effectOn('web', node.id).victims[0].namespace).toBe('user:');
  await expect.poll(() => first.sample().clusters[0].totals.victimIdleSec, PATIENTLY).not.toBeNull();
  await first.stop();

  const store = new Store(first.dataDir);
  const rows = store.database.prepare(
    'SELECT turnover AS b FROM turnovers UNION SELECT estimate FROM namespace_history',
  );
  const stored = rows.all().map(({ b }) => inflateRawSync(b).toString('latin1'));
  store.close();
  expect(stored.map((text) => [text.includes('user:'), text.includes('hunter')])).toEqual(Array(3).fill([true, false]));

  const hits = (await read()).filter(Boolean).length;
  const second = await watching('redis', [server], { census: false, dataDir: first.dataDir });
  await second.take();
  const { sizing, curve } = second.view();
  expect(sizing.censuses).toBeGreaterThan(1);
  // The first run's own reads, thousands of them, are not taken for the application's.
  expect(curve.find(({ limitBytes }) => limitBytes === 6 * 2 ** 20).hitRatio).toBeCloseTo(hits / 300, 2);
  const { series } = NamespaceHistory.parse(second.censuses.history(second.web(), {}));
  expect(series.map(({ points }) => points.length)).toEqual([3, 3]);
  expect(() => second.censuses.history(second.web(), { from: 2, to: 1 })).toThrow('ends before it begins');
});

test("a reload turns it on and off, a cluster's setting beats the global one, and it waits for a scan", async () => {
  const server = await memcached();
  await server.fill('user:', 10);
  const watch = await watching('memcached', [server], { census: false });
  const rounds = async (count) => {
    for (let round = 0; round < count; round++) await once(watch.events, 'sample');
  };
  await rounds(4);
  expect(watch.view()).toMatchObject({ takenAt: null, off: expect.stringContaining('census: false') });

  const scan = watch.jobs.start({
    kind: 'scan',
    cluster: 'web',
    result() {},
    run: ({ signal }) => once(signal, 'abort'),
  });
  watch.change({ census: { every: '1s' } });
  await rounds(4);
  expect(watch.view()).toMatchObject({ takenAt: null, off: null });
  await watch.jobs.cancel(scan.id);
  await expect.poll(() => watch.censuses.history(watch.web(), {}).unaccounted.length, PATIENTLY).toBeGreaterThan(1);

  watch.change({}, { census: false });
  expect(watch.view().off).not.toBeNull();
  watch.change({ census: false }, { census: true });
  await expect.poll(() => watch.view().sampledKeys, PATIENTLY).toBe(10);
});

test('it is off, with the reason, where keys cannot be listed', async () => {
  const watch = await watching('memcached', [await memcached(['-X'])]);
  const { off, nextAt } = watch.view();
  expect([off, nextAt]).toEqual([expect.stringContaining('-X'), null]);
  expect(() => watch.censuses.start(watch.web())).toThrow(off);
});

test('a node that is down fails the job, and the others still give an estimate', async () => {
  const servers = await Promise.all([memcached(), memcached()]);
  await servers[0].fill('user:', 10);
  const watch = await watching('memcached', servers, { census: false });
  await servers[1].stop();
  const { state, nodes } = await watch.take();
  expect([state, nodes.map(({ ok }) => ok).sort()]).toEqual(['failed', [false, true]]);
  expect(watch.view()).toMatchObject({
    sampledKeys: 10,
    exact: false,
    problem: expect.stringContaining(servers[1].address),
  });
});
