import { expect, test } from 'vitest';
import { bulk, info, scriptedRedis } from '@/lib/engines/redis/testing/scripted-redis';
import { namesOfDatabases } from '@/lib/model/flush';
import { databasesOf } from '@/lib/monitor/databases';
import { discovered } from '@/lib/monitor/testing/watch';
import { bulkWork, memcached } from '../bulk/testing/bulk-work';
import { keyWork } from '../testing/key-work';
import { earlierFlushAt } from './earlier-flush';
import { flushCluster } from './flush';

async function flushing(args = []) {
  const server = await memcached(args);
  const { cluster, jobs, scans } = await bulkWork('memcached', [server]);
  return {
    server,
    earlier: () => earlierFlushAt(cluster.primaries[0]),
    flush: (request = {}) =>
      jobs.ended(jobs.start(flushCluster(cluster, scans, { confirm: cluster.id, ...request })).id),
  };
}

test('a flush says that it replaces or cancels a pending one', async () => {
  const { server, earlier, flush } = await flushing();
  expect(await earlier()).toEqual({ dueInSec: null, unreclaimed: false });
  await server.command('flush_all 3600');
  expect((await earlier()).dueInSec).toBeCloseTo(3595, -1.3);
  expect((await flush({ delaySec: 600 })).result.warnings).toEqual([expect.stringContaining('takes its place')]);
  expect((await flush()).result.warnings).toEqual([expect.stringContaining('cancels it')]);
  expect((await flush({ delaySec: 600 })).result).toEqual({ flushed: 1, note: expect.any(String), delaySec: 600 });
});

test('a delayed flush does not bring flushed keys back, unless it is forced', async () => {
  // Without these threads nothing is reclaimed, as on a large server soon after a flush.
  const { server, flush } = await flushing(['-o', 'no_lru_maintainer,no_lru_crawler']);
  await server.fill('k', 10);
  const uptime = async () => Number((await server.stats()).uptime);
  await expect.poll(uptime, { timeout: 10_000 }).toBeGreaterThan((await uptime()) + 1);
  await flush();
  const refused = await flush({ delaySec: 600 });
  expect(refused).toMatchObject({ state: 'failed', nodes: [{ error: { code: 'conflict' } }] });
  expect(await server.get('k0')).toBeNull();
  await flush({ delaySec: 600, force: true });
  expect(await server.get('k1')).not.toBeNull();
});

test.each([
  [{ 'items:1:age': '0', 'items:2:age_warm': '100' }, true],
  [{ 'items:1:age': '99', 'items:1:evicted_time': '500' }, false],
])('100 s after a flush, queues aged %o hold flushed keys: %s', async (items, unreclaimed) => {
  const stats = { settings: { oldest: '1060' }, general: { uptime: '1100' }, items };
  const cache = { capabilities: () => ({ delayedFlush: { available: true } }), stats: async (group) => stats[group] };
  expect(await earlierFlushAt({ status: 'up', cache })).toEqual({ dueInSec: null, unreclaimed });
});

test('a Valkey cluster with several databases shows them, and one can be flushed alone', async () => {
  const selected = new WeakMap();
  const flushed = [];
  const node = await scriptedRedis({
    INFO: info({ Cluster: 'cluster_enabled:1', Keyspace: 'db0:keys=1,expires=0 db2:keys=5,expires=0' }),
    CLUSTER: (socket) =>
      socket.write(bulk(`${'a'.repeat(40)} ${node.address}@1 myself,master - 0 0 1 connected 0-16383\n`)),
    SELECT(socket, [, db]) {
      selected.set(socket, db);
      socket.write('+OK\r\n');
    },
    FLUSHDB(socket) {
      flushed.push(selected.get(socket));
      socket.write('+OK\r\n');
    },
  });
  const [host, port] = node.address.split(':');
  const cluster = await discovered([{ host, port }]);
  expect(cluster.topology.source).toBe('Redis Cluster');
  expect(namesOfDatabases((await databasesOf(cluster)).databases)).toBe('databases 0 and 2');
  expect((await keyWork(cluster).flush(2)).state).toBe('done');
  expect(flushed).toEqual(['2']);
});
