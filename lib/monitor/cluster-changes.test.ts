import { expect, test } from 'vitest';
import { nodeIdOf } from '@/lib/engines/endpoint';
import { keyWork } from '@/lib/keyspace/testing/key-work';
import { startClusterNode, startRedisCluster } from '@/lib/servers/redis-topologies';
import { discovered, rolesOf, stoppedAfterTest, watch } from './testing/watch';

const USERS = Array.from({ length: 100 }, (_, at) => `u:${at + 1}`);

test('the seed dies, its replica takes over, and then a primary without one dies', async () => {
  const redis = await stoppedAfterTest(startRedisCluster({ replicas: 1 }));
  const [seed, second, third, heir] = redis.nodes;
  await redis.put(USERS);
  await expect.poll(() => heir.call('DBSIZE')).toBe(await seed.call('DBSIZE'));
  const cluster = await discovered([seed]);
  const work = keyWork(cluster);
  const kept = cluster.node(nodeIdOf(heir));

  await seed.kill();
  await expect.poll(() => rolesOf(cluster)).toMatchObject({ [heir.address]: 'primary', [seed.address]: 'replica' });
  expect(cluster.node(nodeIdOf(heir))).toBe(kept);
  await expect.poll(() => work.scan()).toMatchObject({ state: 'done', result: { keys: 100 } });

  const lost = await third.call('DBSIZE');
  await third.kill();
  await cluster.poll();
  await cluster.poll();
  expect(cluster.view([])).toMatchObject({
    health: 'critical',
    totals: { items: 100 - lost },
    coverage: { nodes: 4, down: 2, counted: 2 },
  });

  const deletion = await work.delete(USERS);
  expect(deletion).toMatchObject({ state: 'failed', result: { deleted: 100 - lost } });
  const flush = await work.flush();
  expect(flush).toMatchObject({ state: 'failed', result: { flushed: 2 } });
  for (const job of [deletion, flush]) {
    expect(Object.fromEntries(job.nodes.map(({ id, error }) => [id, error?.code ?? 'ok']))).toEqual({
      [nodeIdOf(heir)]: 'ok',
      [nodeIdOf(second)]: 'ok',
      [nodeIdOf(third)]: 'refused',
    });
  }
});

test('a node is added and forgotten, the seed freezes, and slots lose their node', async () => {
  const redis = await stoppedAfterTest(startRedisCluster({ primaries: 2 }));
  const [first, second] = redis.primaries;
  const cluster = await discovered([first], { timeout: '5m' });
  const added = await redis.addNode();
  const two = { [first.address]: 'primary', [second.address]: 'primary' };
  expect(await rolesOf(cluster)).toEqual({ ...two, [added.address]: 'primary' });

  const fromAdded = await discovered([added]);
  for (const node of [first, second]) await node.call('CLUSTER', 'FORGET', added.id);
  expect([await rolesOf(cluster), await rolesOf(fromAdded)]).toEqual([two, two]);
  await added.stop();

  // The deadline is beyond the test's, so waiting for the frozen node would fail it.
  first.signal('SIGSTOP');
  await second.call('CLUSTER', 'DELSLOTSRANGE', 16_374, 16_383);
  expect(await rolesOf(cluster)).toEqual(two);
  first.signal('SIGCONT');
  expect(cluster.gap).toMatch(/No node serves 10 of the 16384 slots/);
  expect(cluster.view([]).discovery).toEqual({ source: 'Redis Cluster', problem: cluster.gap });
});

test('a flush of a seed too full to be asked for its peers is not called done', async () => {
  const seed = await stoppedAfterTest(startClusterNode());
  const cluster = watch([seed]);
  await cluster.nodes[0].poll();
  await seed.call('CONFIG', 'SET', 'maxclients', 1);
  await cluster.rediscover();
  const error = { message: expect.stringMatching(/other nodes.*maxclients/) };
  expect(await keyWork(cluster).flush()).toMatchObject({ state: 'failed', error });
});
