import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { freePort } from '@/lib/servers/local-server';
import { panelsAt, redisForTest } from './testing/redis-subject';

test('shows both ends of replication, a replica that falls behind, and a broken link', async () => {
  const primary = await redisForTest(['--repl-diskless-sync-delay', '0']);
  const replica = await redisForTest(['--replicaof', primary.server.host, String(primary.server.port)]);
  const gauges = async () => (await replica.node.read()).gauges;
  const replication = async ({ node }) => (await panelsAt(node)).Replication;
  await expect.poll(gauges).toMatchObject({ replicationBroken: 0, replicationLagSec: expect.any(Number) });
  expect((await replica.node.read()).role).toBe('replica');
  expect((await primary.node.read()).gauges.replicationBroken).toBeUndefined();
  expect(await replication(replica)).toMatchObject({ Role: 'Replica', Primary: primary.node.address, Link: 'Up' });
  await expect.poll(() => replication(primary)).toMatchObject({ [`Replica ${replica.node.address}`]: 'online' });

  replica.server.signal('SIGSTOP');
  await primary.redis.set('k', 'x'.repeat(5000));
  const behind = await replication(primary);
  expect(behind).toMatchObject({ Role: 'Primary', 'Connected replicas': 1 });
  expect(behind[`Offset lag of ${replica.node.address}`]).toBeGreaterThan(5000);
  replica.server.signal('SIGCONT');

  await primary.server.kill();
  await expect.poll(async () => (await gauges()).replicationBroken).toBe(1);
  await expect.poll(async () => (await gauges()).replicationLagSec).toBeGreaterThan(0);
  expect(await replication(replica)).toMatchObject({ Link: 'Down', 'Down for': expect.any(Number) });
});

test('a replica that never reached its primary has an unknown lag', async () => {
  const primary = await redisForTest(['--requirepass', 'unknown-to-the-replica']);
  const { node } = await redisForTest(['--replicaof', primary.server.host, String(primary.server.port)]);
  expect((await node.read()).gauges).toMatchObject({ replicationBroken: 1, replicationLagSec: null });
});

test('shows snapshots, one that failed, and the append-only file', async () => {
  const { node, redis, server } = await redisForTest();
  const persistence = async () => (await panelsAt(node)).Persistence;
  await redis.set('k', 1);
  expect(await panelsAt(node)).toEqual({
    Persistence: { 'Last snapshot': 'None since the start', 'Changes not in a snapshot': 1, 'Append-only file': 'Off' },
  });
  mkdirSync(join(server.dir, 'dump.rdb'));
  await redis.bgsave();
  await expect.poll(persistence).toMatchObject({ 'Last snapshot': 'Failed', 'Changes not in a snapshot': 1 });
  await redis.config('SET', 'appendonly', 'yes');
  await expect.poll(persistence).toMatchObject({ 'Append-only file': 'On', 'Last append': 'Succeeded' });
});

test('counts the slots that nobody serves, and its own asking as its own', async () => {
  const { node, redis } = await redisForTest(['--cluster-enabled', 'yes', '--cluster-port', String(await freePort())]);
  const first = await node.read();
  expect(first.gauges.unservedSlots).toBe(16_384);
  await redis.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16_000);
  const second = await node.read();
  expect(second.gauges.unservedSlots).toBe(383);
  expect(second.counters.ops - second.own.ops - (first.counters.ops - first.own.ops)).toBe(1);
  expect((await panelsAt(node)).Cluster).toMatchObject({ State: 'Down', 'Slots unserved': 383, 'Known nodes': 1 });
});
