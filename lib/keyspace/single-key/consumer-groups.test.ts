import { expect, test } from 'vitest';
import { discovered, stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { startRedis } from '@/lib/servers/local-server';
import { startRedisCluster, withCalls } from '@/lib/servers/redis-topologies';
import { readGroups, readPending } from './consumer-groups';

const ODD = Buffer.from([0xff, 0, 0x41]);
const repeat = (server, times, call) =>
  server.call('EVAL', `for i = 1, ${times} do redis.call(${call}) end`, 1, 'orders');

/** Of 300 entries, `gone` has held two for ten minutes, and `busy` has just been given 150. */
async function fill(server) {
  await repeat(server, 300, "'xadd', KEYS[1], i .. '-0', 'n', i");
  for (const group of ['audit', ODD]) await server.call('XGROUP', 'CREATE', 'orders', group, '0');
  await server.call('XREADGROUP', 'GROUP', ODD, 'busy', 'COUNT', 152, 'STREAMS', 'orders', '>');
  await server.call('XCLAIM', 'orders', ODD, 'gone', 0, '1-0', '2-0', 'IDLE', 600_000);
}

test('groups tell their lag and who holds what, and looking changes nothing', async () => {
  const server = withCalls(await stoppedAfterTest(startRedis()));
  await fill(server);
  await server.call('SET', 'text', 1);
  const cluster = await discovered([server]);
  const [node] = cluster.nodes;
  const foreignReads = async () => {
    const { counters, own } = await node.cache.read();
    return [counters.hits - own.hits, counters.misses - own.misses];
  };
  const before = await foreignReads();

  const { groups } = await readGroups(cluster, { name: 'orders' });
  expect(groups).toMatchObject([
    {
      name: '\\xff\\x00A',
      pending: 152,
      lag: 148,
      consumers: 2,
      oldest: { id: '1-0', consumer: 'gone', deliveries: 2 },
    },
    { name: 'audit', pending: 0, lag: 300, consumers: 0, oldest: null, consumerList: [] },
  ]);
  const [gone, busy] = groups[0].consumerList;
  expect(busy).toMatchObject({ pending: 150, oldest: { id: '3-0' } });
  expect(gone.oldest.waitingMs).toBeGreaterThanOrEqual(600_000);

  const query = { name: 'orders', groupId: groups[0].id };
  const first = await readPending(cluster, query);
  const second = await readPending(cluster, { ...query, cursor: first.cursor });
  expect([...first.entries, ...second.entries].map(({ id }) => id)).toEqual(
    Array.from({ length: 152 }, (_, at) => `${at + 1}-0`),
  );
  expect(second.cursor).toBeNull();
  expect((await readPending(cluster, { ...query, consumerId: gone.id })).entries).toMatchObject([
    { deliveries: 2 },
    { deliveries: 2 },
  ]);

  await expect(readPending(cluster, { ...query, groupId: 'bm8' })).rejects.toThrow('no such group');
  await expect(readGroups(cluster, { name: 'text' })).rejects.toThrow('This key is a string');
  await expect(readGroups(cluster, { name: 'none' })).rejects.toMatchObject({ code: 'not-found' });
  expect(await foreignReads()).toEqual(before);

  await server.call('XDEL', 'orders', '200-0');
  await repeat(server, 20_001, "'xgroup', 'createconsumer', KEYS[1], 'audit', i");
  expect((await readGroups(cluster, { name: 'orders' })).groups).toMatchObject([
    { lag: null, problem: null },
    { consumers: 20_001, consumerList: [], problem: expect.stringContaining('At most 20,000 consumers') },
  ]);
});

test('on a Redis Cluster the stream is found on its shard', async () => {
  const { primaries } = await stoppedAfterTest(startRedisCluster({ primaries: 2 }));
  const slot = Number(await primaries[0].call('CLUSTER', 'KEYSLOT', 'orders'));
  const [owner, other] = slot < 8192 ? primaries : primaries.toReversed();
  await fill(owner);
  const { groups } = await readGroups(await discovered([other]), { name: 'orders' });
  expect(groups[0]).toMatchObject({ pending: 152, oldest: { consumer: 'gone' } });
});
