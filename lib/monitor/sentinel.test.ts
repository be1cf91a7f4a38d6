import { afterAll, beforeAll, expect, test } from 'vitest';
import { nodeIdOf } from '@/lib/engines/endpoint';
import { countsOf, keyWork } from '@/lib/keyspace/testing/key-work';
import { startRedis } from '@/lib/servers/local-server';
import { startSentinelGroup } from '@/lib/servers/redis-topologies';
import { discovered, rolesOf, stoppedAfterTest } from './testing/watch';

const passwords = { redis: 'for-redis', sentinel: 'for-sentinel' };
const login = (sentinel = {}) => ({
  password: passwords.redis,
  sentinel: { master: 'jobs', password: passwords.sentinel, ...sentinel },
});

let group;
beforeAll(async () => {
  group = await startSentinelGroup('jobs', passwords);
});
afterAll(() => group.stop());

test.each([
  [{ master: 'jbos' }, /no master named "jbos"\. It watches: jobs\./],
  [{ password: passwords.redis }, /did not accept the password.*sentinel\.password/],
  [{ password: undefined }, /needs a password.*sentinel\.password/],
])('%j is explained', async (sentinel, problem) => {
  const cluster = await discovered(group.sentinels, login(sentinel));
  expect(cluster.view([])).toMatchObject({ health: 'down', discovery: { problem: expect.stringMatching(problem) } });
  expect(await keyWork(cluster).flush()).toMatchObject({ state: 'failed' });
});

test('a Redis server listed as a Sentinel is named', async () => {
  const cluster = await discovered([await stoppedAfterTest(startRedis())], { sentinel: { master: 'jobs' } });
  expect(cluster.gap).toMatch(/is not a Sentinel/);
});

test('with one Sentinel frozen, the servers are found and followed through a failover', async () => {
  const { primary, replica, sentinels } = group;
  await primary.call('MSET', 'a', 1, 'b', 2);
  await expect.poll(() => replica.call('DBSIZE')).toBe(2);
  sentinels[0].signal('SIGSTOP');
  // The deadline is beyond the test's, so waiting for the frozen Sentinel would fail it.
  const cluster = await discovered(sentinels, { ...login(), timeout: '5m' });
  const work = keyWork(cluster);
  expect(await rolesOf(cluster)).toEqual({ [primary.address]: 'primary', [replica.address]: 'replica' });
  await cluster.poll();
  const { usedBytes } = cluster.node(nodeIdOf(primary)).current.metrics;
  expect(cluster.view([]).totals).toMatchObject({ items: 2, usedBytes });
  expect(countsOf(await work.scan())).toEqual({ [nodeIdOf(primary)]: 2 });

  await primary.kill();
  await expect
    .poll(() => rolesOf(cluster), { timeout: 45_000 })
    .toEqual({ [primary.address]: 'replica', [replica.address]: 'primary' });
  expect(await work.deleteOne('a')).toEqual({ deleted: 1 });
  expect(await work.flush()).toMatchObject({ state: 'done', nodes: [{ id: nodeIdOf(replica), ok: true }] });
  expect(await replica.call('DBSIZE')).toBe(0);
});
