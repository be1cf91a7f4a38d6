import { expect, onTestFinished, test, vi } from 'vitest';
import { Fault } from '@/lib/model/fault';
import { startRedis } from '@/lib/servers/local-server';
import { startClusterNode, withCalls } from '@/lib/servers/redis-topologies';
import { Fleet } from './fleet';
import { Poller } from './poller';
import { readingAt } from './testing/readings';
import { discovered, redisSettings, stoppedAfterTest, watch } from './testing/watch';
import { WatchedNode } from './watched-node';

const redisServer = async () => withCalls(await stoppedAfterTest(startRedis()));

test('new settings keep the clusters that did not change, and close the others', async () => {
  const server = await redisServer();
  const retired = [];
  const fleet = new Fleet(({ id }) => retired.push(id));
  onTestFinished(() => fleet.close());
  const named = (id, more = {}) => redisSettings([server], { id, ...more });
  fleet.apply([named('kept'), named('changed'), named('removed')], 1000);
  const [kept, changed, removed] = fleet.clusters;

  fleet.apply([named('added'), named('changed', { readOnly: true }), named('kept')], 1000);
  expect(fleet.clusters.map(({ id }) => id)).toEqual(['added', 'changed', 'kept']);
  expect(fleet.cluster('kept')).toBe(kept);
  expect(fleet.cluster('changed').readOnly).toBe(true);
  expect(retired).toEqual(['changed', 'removed']);
  expect(() => fleet.cluster('removed')).toThrow(/no cluster "removed"/);
  for (const { nodes } of [changed, removed]) await expect(nodes[0].cache.read()).rejects.toThrow(/was closed/);

  fleet.apply([named('kept')], 2000);
  expect(fleet.cluster('kept').pollMs).toBe(2000);
});

test('retries back off to ten seconds, and a success ends that', async () => {
  let now = 0;
  let up = false;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now * 1000);
  onTestFinished(() => clock.mockRestore());
  const tries = [];
  const read = async () => {
    tries.push(now);
    if (!up) throw new Fault('refused', 'Refused.');
    return readingAt(now);
  };
  const node = new WatchedNode({ read }, 1000);
  for (; now <= 44; now++) {
    up = now > 40;
    await node.poll();
  }
  expect(tries).toEqual([0, 1, 2, 3, 6, 13, 23, 33, 43, 44]);
  expect(node).toMatchObject({ status: 'up', error: null });
});

test('a frozen node holds up no other, and drops out of the totals', async () => {
  const [frozen, lively] = await Promise.all([redisServer(), redisServer()]);
  await frozen.call('SET', 'a', 1);
  await lively.call('MSET', 'b', 1, 'c', 1);
  const fleet = new Fleet(() => {});
  // The deadline is beyond the test's, so waiting for the frozen node would fail it.
  fleet.apply([redisSettings([frozen, lively], { timeout: '5m' })], 100);
  let view;
  const poller = new Poller(fleet, () => {
    view = fleet.cluster('jobs').view([]);
  });
  onTestFinished(() => {
    poller.stop();
    fleet.close();
  });
  poller.start(100);
  await expect.poll(() => view).toMatchObject({ totals: { items: 3 }, coverage: { counted: 2 } });

  frozen.signal('SIGSTOP');
  await lively.call('MSET', 'd', 1, 'e', 1);
  await expect.poll(() => view).toMatchObject({ totals: { items: 4 }, coverage: { nodes: 2, counted: 1 } });
  frozen.signal('SIGCONT');
  await expect.poll(() => view).toMatchObject({ totals: { items: 5 }, coverage: { counted: 2 } });
});

test.each([
  ['seen', true],
  ['missed', false],
])('a restart whose outage was %s gives a gap, not a rate', async (_, seen) => {
  const server = await redisServer();
  const [node] = watch([server], {}, 1).nodes;
  await server.call('GET', 'absent');
  await node.poll();
  await node.poll();
  expect(node.view().metrics.missesPerSec).toBe(0);

  await server.kill();
  if (seen) {
    await node.poll();
    expect(node.view()).toMatchObject({ status: 'down', metrics: null });
  }
  await server.restart();
  for (const key of ['a', 'b', 'c']) await server.call('GET', key);
  await node.poll();
  expect(node.view()).toMatchObject({ status: 'up', metrics: { missesPerSec: null, hitRatio: null } });
  await node.poll();
  expect(node.view().metrics.missesPerSec).toBe(0);
});

test("looking for nodes does not show in a cluster's operations", async () => {
  const cluster = await discovered([await stoppedAfterTest(startClusterNode())]);
  const [node] = cluster.nodes;
  await node.poll();
  await cluster.rediscover();
  await node.poll();
  expect(node.view().metrics.opsPerSec).toBe(0);
});
