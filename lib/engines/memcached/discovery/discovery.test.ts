import { connect, createServer } from 'node:net';
import { createInterface } from 'node:readline';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ClusterSettings } from '@/lib/config/cluster-settings';
import { addressOf } from '@/lib/engines/endpoint';
import { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { onLoopback } from '@/lib/servers/testing/loopback';
import { Dialer } from '../dialer';
import { LOGIN, relayTo, saslForTest } from '../sasl/testing/servers';
import { behindTwemproxy, withLoginOnUnixSocket } from '../testing/kinds';
import { SEEDED } from '../testing/packets';
import { realNode } from '../testing/servers';
import { parseClusterConfig } from './config';
import { createMemcachedDiscovery } from './discovery';

/** Answers as AWS documents a configuration endpoint. Changing the result's fields changes its answers. */
async function configEndpoint(nodes, engine = '1.6.22') {
  const script = { nodes, version: 1, silent: false, reply: null, heard: [] };
  const answer = (line) => {
    const body = `${script.version}\n${script.nodes.map(({ host, port }) => `${host}||${port}`).join(' ')}\n`;
    const rest = `0 ${body.length}\r\n${body}\r\nEND\r\n`;
    if (line === 'version') return `VERSION ${engine}\r\n`;
    if (line === 'get AmazonElastiCache:cluster') return `VALUE AmazonElastiCache:cluster ${rest}`;
    if (line !== 'config get cluster' || engine === '1.4.5') return 'ERROR\r\n';
    return script.reply ?? `CONFIG cluster ${rest}`;
  };
  const server = createServer((socket) => {
    createInterface({ input: socket })
      .on('error', () => socket.destroy())
      .on('line', (line) => {
        script.heard.push(line);
        if (!script.silent) socket.write(answer(line));
      });
  });
  const { endpoint, stop } = await onLoopback(server);
  onTestFinished(stop);
  return Object.assign(script, { stop, endpoint });
}

function discoveryOf(servers, access = {}) {
  const discovery = createMemcachedDiscovery({ servers }, { timeoutMs: 120_000, ...access });
  onTestFinished(() => discovery.close());
  return { discovery, found: async () => (await discovery.discover()).members.map(({ endpoint }) => endpoint) };
}

async function endpointOf(start) {
  const { server, endpoint, client } = await start();
  client.close();
  onTestFinished(() => server.stop());
  return endpoint;
}

describe('the list of nodes', () => {
  test('gives names, or the IP address of a node without one', () => {
    expect(parseClusterConfig('12\na.example.com|10.0.0.1|11211 b.example.com||11212 |fd00::1|11213\n')).toEqual({
      version: 12,
      nodes: [
        { host: 'a.example.com', port: 11211 },
        { host: 'b.example.com', port: 11212 },
        { host: 'fd00::1', port: 11213 },
      ],
    });
  });

  test('is refused whole when any of it is malformed', () => {
    const entry = fc.oneof(fc.stringMatching(/^[a-z|/]{1,9}$/), fc.constantFrom('||1', 'a||0', 'a||65536'));
    fc.assert(
      fc.property(entry, (bad) => {
        expect(() => parseClusterConfig(`1\na||1 ${bad}\n`)).toThrow(/list of nodes/);
      }),
      SEEDED,
    );
    expect(() => parseClusterConfig('1\n\n')).toThrow(/list of nodes/);
  });
});

test.each(['1.6.22', '1.4.5'])('a watched cluster on engine %s follows nodes that join and leave', async (engine) => {
  const [a, b, c] = await Promise.all([realNode(), realNode(), realNode()]);
  await Promise.all([a.fill(1, 1), b.fill(2, 1), c.fill(4, 1)]);
  const config = await configEndpoint([a.endpoint, b.endpoint], engine);
  const settings = { id: 'web', engine: 'memcached', servers: [addressOf(config.endpoint)], timeout: '20s' };
  const cluster = new WatchedCluster(ClusterSettings.parse(settings), 60_000);
  onTestFinished(() => cluster.close());
  const items = () => cluster.poll().then(() => cluster.view([]).totals.items);

  await cluster.rediscover();
  await expect.poll(items).toBe(3);
  const stayer = cluster.nodes[1];
  Object.assign(config, { nodes: [b.endpoint, c.endpoint], version: 3 });
  await expect.poll(items).toBe(6);
  expect(cluster.nodes[0]).toBe(stayer);
  expect(cluster.view([]).discovery).toEqual({ source: 'ElastiCache auto-discovery', problem: null });
  expect(config.heard.includes('get AmazonElastiCache:cluster')).toBe(engine === '1.4.5');

  config.stop();
  await expect.poll(() => cluster.rediscover().then(() => cluster.gap)).toMatch(/refused/);
  expect(await items()).toBe(6);
});

test('asks the nodes when the seed is silent, and never goes back to an older list', async () => {
  const node = await configEndpoint([]);
  const seed = await configEndpoint([node.endpoint]);
  const { found } = discoveryOf([seed.endpoint]);
  expect(await found()).toEqual([node.endpoint]);
  seed.silent = true;
  const grown = [node.endpoint, (await realNode()).endpoint];
  Object.assign(node, { nodes: grown, version: 2 });
  expect(await found()).toEqual(grown);
  Object.assign(node, { nodes: [node.endpoint], version: 1 });
  expect(await found()).toEqual(grown);
});

test('lists a node once, keeps plain seeds, and does not wait for a silent one', async () => {
  const [member, plain] = [(await realNode()).endpoint, (await realNode()).endpoint];
  const [one, two, late] = await Promise.all([1, 2, 3].map(() => configEndpoint([member])));
  late.silent = true;
  const { found } = discoveryOf([late.endpoint, one.endpoint, two.endpoint, plain]);
  await expect.poll(found).toEqual([late.endpoint, member, plain]);
});

test('never takes a configuration endpoint for the whole cluster', async () => {
  const member = (await realNode()).endpoint;
  const config = Object.assign(await configEndpoint([member]), { reply: 'ERROR\r\n' });
  // The name is never looked up: every socket goes to the scripted endpoint.
  const open = vi.spyOn(Dialer.prototype, 'open').mockImplementation(() => connect(config.endpoint));
  const { discovery } = discoveryOf([{ host: 'web.abc.cfg.use1.cache.amazonaws.com.invalid', port: 11211 }]);
  onTestFinished(() => {
    discovery.close();
    open.mockRestore();
  });
  expect((await discovery.discover()).gap).toMatch(/not yet listed/);
  config.reply = null;
  await expect
    .poll(() => discovery.discover())
    .toEqual({ source: expect.any(String), members: [{ endpoint: member }] });
});

test.each(['CONFIG cluster 0 999999999\r\n', 'CONFIG cluster 0 3\r\n2\n\n\r\nEND\r\n', 'garbage\r\n', 'ERROR\r\n'])(
  'rejects %j from a known cluster, and recovers',
  async (reply) => {
    const member = (await realNode()).endpoint;
    const config = await configEndpoint([member]);
    const { found } = discoveryOf([config.endpoint]);
    await found();
    config.reply = reply;
    await expect(found()).rejects.toMatchObject({ code: 'bad-reply' });
    config.reply = null;
    expect(await found()).toEqual([member]);
  },
);

test.each([
  ['memcached', async () => (await realNode()).endpoint],
  ['memcached with SASL', async () => (await saslForTest()).endpoint],
  ['memcached with a password file', () => endpointOf(withLoginOnUnixSocket)],
  ['twemproxy', () => endpointOf(behindTwemproxy)],
])('leaves %s as listed, and soon asks it nothing', async (_name, start) => {
  const relay = await relayTo(await start());
  const { discovery } = discoveryOf([relay.endpoint], LOGIN);
  const asksNothing = async () => {
    const before = relay.sent.length;
    expect(await discovery.discover()).toEqual({ source: null, members: [{ endpoint: relay.endpoint }] });
    return before > 0 && relay.sent.length === before && relay.sockets.size === 0;
  };
  await expect.poll(asksNothing).toBe(true);
  const sent = Buffer.concat(relay.sent).toString();
  expect(sent).toMatch(/^(version\r\n(config get cluster\r\n)?){1,3}$/);
});
