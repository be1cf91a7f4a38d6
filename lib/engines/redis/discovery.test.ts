import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { freePort, startRedis } from '@/lib/servers/local-server';
import { startClusterNode, withCalls } from '@/lib/servers/redis-topologies';
import { onLoopback } from '@/lib/servers/testing/loopback';
import { createRedisDiscovery } from './discovery';
import { startTwemproxySubject } from './testing/redis-subject';

const HOST = '127.0.0.1';

function discoveryOf(ports, access = {}) {
  const servers = ports.map((port) => ({ host: HOST, port }));
  const discovery = createRedisDiscovery({ servers }, { timeoutMs: 20_000, ...access });
  onTestFinished(() => discovery.close());
  return discovery;
}

const plain = (port) => ({ source: null, members: [{ endpoint: { host: HOST, port } }] });

test.each([
  ['a plain server', [], {}],
  ['a server without CLUSTER', ['--rename-command', 'CLUSTER', ''], {}],
  [
    'a user denied CLUSTER and INFO',
    ['--user', 'scope', 'on', '>secret', '+@all', '-cluster', '-info'],
    { username: 'scope', password: 'secret' },
  ],
])('%s is asked once, and keeps no connection', async (_, args, access) => {
  const server = withCalls(await stoppedAfterTest(startRedis(args)));
  const discovery = discoveryOf([server.port], access);
  expect(await discovery.discover()).toEqual(plain(server.port));
  await expect.poll(() => server.call('CLIENT', 'LIST')).not.toContain('cachescope');
  await server.kill();
  expect(await discovery.discover()).toEqual(plain(server.port));
});

test('twemproxy, which hangs up on the question, is asked no more', async () => {
  const { server: proxy } = await stoppedAfterTest(startTwemproxySubject());
  const discovery = discoveryOf([proxy.port]);
  expect(await discovery.discover()).toEqual(plain(proxy.port));
  await proxy.kill();
  expect(await discovery.discover()).toEqual(plain(proxy.port));
});

test('a seed that is down, or hangs up on everything, is not taken for a plain server', async () => {
  const rude = await onLoopback(createServer((socket) => socket.destroy()));
  onTestFinished(rude.stop);
  await expect(discoveryOf([rude.endpoint.port]).discover()).rejects.toMatchObject({ name: 'Fault' });

  const node = await stoppedAfterTest(startClusterNode());
  await node.kill();
  const discovery = discoveryOf([node.port]);
  await expect(discovery.discover()).rejects.toMatchObject({ code: 'refused' });
  await node.restart();
  expect(await discovery.discover()).toMatchObject({ source: 'Redis Cluster', gap: expect.stringMatching(/16384 of/) });
});

test('a seed that announces a closed port is kept', async () => {
  const closed = await freePort();
  const node = await stoppedAfterTest(
    startClusterNode(['--cluster-announce-ip', HOST, '--cluster-announce-port', String(closed)]),
  );
  await node.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16_383);
  const topology = await discoveryOf([node.port]).discover();
  const endpoint = { host: HOST, port: node.port };
  expect(topology.members).toEqual([{ endpoint, role: 'primary' }]);
  expect([topology.locate(Buffer.from('a')), topology.gap]).toEqual([[endpoint], undefined]);
  expect(topology.memberNamed(`${HOST}:${closed}`)).toEqual(endpoint);
});
