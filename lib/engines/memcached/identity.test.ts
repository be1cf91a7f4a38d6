import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytes, listed, probed } from '@/lib/engines/testing/subject';
import { Backend, NodeDetails } from '@/lib/model/details';
import { backendsOf } from './mcrouter';
import { memcached14, memcached15 } from './testing/disguise';
import { behindTwemproxy, disguisedAs } from './testing/kinds';
import { SEEDED } from './testing/packets';
import { nodeAt, realNode, scriptedNode, started } from './testing/servers';

const statsOf = (...lines) => `${lines.map((line) => `STAT ${line}\r\n`).join('')}END\r\n`;
const figuresOf = ({ panels }) => Object.fromEntries(panels[0].facts.map(({ label, figure }) => [label, figure]));

test.each([
  [[], []],
  [['-X'], ['keys']],
  [['-F'], ['flush', 'delayedFlush']],
  [['-W'], ['traffic']],
])('a server started with %j lacks only %j', async (args, lacks) => {
  const { node } = await realNode(args);
  const { memory, databases, ...rest } = await probed(node);
  expect(Object.keys(rest).filter((name) => !rest[name].available)).toEqual(lacks);
  for (const name of lacks) expect(rest[name].reason).toContain(args[0]);
  expect((await node.read()).stats.log_watchers).toBe('0');
  expect(await node.details()).toEqual({ panels: [], backends: [] });
});

test('shows the figures of extstore', async () => {
  const { node, fill } = await realNode(['-o', 'ext_page_size=8,ext_path=disk:64m,ext_wbuf_size=2,ext_item_age=1']);
  await fill(50, 2000);
  await expect.poll(async () => figuresOf(await node.details())['Items on disk']).toBe(50);
  const figures = figuresOf(NodeDetails.parse(await node.details()));
  expect(figures['Disk limit']).toBe(64 * 1024 ** 2);
  expect(Object.values(figures)).not.toContain(null);
  expect((await node.readValue(bytes('item:0'), { maxBytes: 2 })).data).toEqual(bytes('vv'));
});

test('never asks an old server for sizes, which would lock its cache', async () => {
  const { endpoint, server } = await started(disguisedAs(memcached14));
  await expect(nodeAt(endpoint).stats('sizes')).rejects.toMatchObject({ code: 'unsupported' });
  expect(server.heard).not.toContain('stats sizes');
});

test('lists the keys of 1.5, and says when traffic may have hidden some', async () => {
  let inUse = false;
  // A touch just ahead of each reading of the counters is traffic that is sure to fall between two of them.
  const rewrite = (line) => (inUse && line === 'stats' ? 'touch a 0 noreply\r\nstats' : memcached15.rewrite(line));
  const { endpoint, client } = await started(disguisedAs({ ...memcached15, rewrite }, ['-o', 'no_lru_maintainer']));
  await client.put('a', 'value');
  const node = nodeAt(endpoint);
  expect([...(await listed(node)).keys()]).toEqual(['a']);
  inUse = true;
  await expect(listed(node)).rejects.toMatchObject({ message: expect.stringContaining('may be incomplete') });
});

test.for([
  ['1.5.16', false],
  ['1.5.17', true],
])('traffic needs a log that names connections, which in %s is %s', async ([version, available]) => {
  const { endpoint } = await started(disguisedAs({ ...memcached15, version }));
  expect((await probed(nodeAt(endpoint))).traffic.available).toBe(available);
});

test('recognises twemproxy, and advises listing its backends', async () => {
  const node = nodeAt((await started(behindTwemproxy)).endpoint);
  const advice = expect.stringMatching(/twemproxy.*servers behind it/);
  expect(await node.read()).toMatchObject({ product: 'twemproxy', role: 'proxy', gauges: { items: null } });
  await expect(node.stats('general')).rejects.toMatchObject({ code: 'unsupported', message: advice });
  expect((await node.details()).panels).toMatchObject([{ facts: [{ text: advice }] }]);
});

test('takes a server that hung up once for no proxy', async () => {
  let first;
  const { node } = await scriptedNode((line, socket) => {
    first ??= socket;
    if (socket === first) socket.end();
    else if (line === 'version') return 'VERSION 1.6.18\r\n';
    else if (!line.startsWith('stats')) return 'ERROR\r\n';
  });
  await expect(node.read()).rejects.toMatchObject({ code: 'disconnected' });
  expect((await node.read()).role).toBe('primary');
});

test("shows mcrouter's figures and backends, and sends nothing that it would hang up on or pass to every pool", async () => {
  const general = ['version 41.0.0 mcrouter', 'commandargs -p 5000 -f a.json', 'cmd_get 12.5', 'cmd_get_count 900'];
  const replies = {
    stats: statsOf(...general),
    'stats all': statsOf(...general, 'duration_us 1500', 'num_client_connections 7'),
    'stats servers': statsOf(
      '10.1.1.1:11211:ascii:plain:notcompressed-1000 avg_latency_us:500.000 pending_reqs:2 up:5; found:112',
      '10.1.1.2:11211:ascii:plain:notcompressed-1000 avg_latency_us:0.000 pending_reqs:0 hard_tko; down:5',
      '[fd00::3]:5001:TCP:ascii-1000 pending_reqs:0 up:5',
      '10.1.1.4:11211:ascii:plain:notcompressed-1000 pending_reqs:0 new:5',
    ),
    'stats suspect_servers': statsOf('[fd00::3]:5001:TCP:ascii-1000 status:down num_failures:2'),
    'gets a': 'VALUE a 0 2 9\r\nhi\r\nEND\r\n',
    'delete a': 'DELETED\r\n',
  };
  const { node, heard } = await scriptedNode((line) => replies[line] ?? 'CLIENT_ERROR bad stats command\r\n');
  expect(await node.read()).toMatchObject({
    product: 'mcrouter',
    version: '41.0.0',
    role: 'proxy',
    counters: { gets: 900, hits: null },
    gauges: { items: null },
  });
  const details = NodeDetails.parse(await node.details());
  expect(figuresOf(details)).toMatchObject({ Clients: 7, 'Time per request': 1.5, Memory: null });
  expect(details.backends).toMatchObject([
    { address: '10.1.1.1:11211', state: 'up', latencyMs: 0.5, pendingRequests: 2 },
    { state: 'down', latencyMs: null },
    { address: '[fd00::3]:5001', state: 'suspect' },
    { state: 'idle' },
  ]);
  expect((await node.readValue(bytes('a'), { maxBytes: 9 })).data).toEqual(bytes('hi'));
  expect(await node.deleteKeys([bytes('a')], {})).toEqual([true]);
  for (const call of [() => listed(node), () => node.flush({}), () => node.slabs(), () => node.connections()]) {
    await expect(call()).rejects.toMatchObject({ code: 'unsupported', message: expect.stringContaining('mcrouter') });
  }
  expect(heard.filter((line) => !/^(stats|gets|delete)\b/.test(line))).toEqual([]);
});

test('makes a valid backend of any line', () => {
  const word = fc.oneof(fc.string(), fc.constantFrom('up:1', 'soft_tko;', 'avg_latency_us:nan', 'pending_reqs:'));
  const servers = fc.dictionary(
    fc.string(),
    fc.array(word).map((words) => words.join(' ')),
  );
  fc.assert(
    fc.property(servers, servers, (known, suspects) => {
      expect(Backend.array().parse(backendsOf(known, suspects))).toHaveLength(Object.keys(known).length);
    }),
    SEEDED,
  );
});

test("takes memcached's built-in proxy for a proxy", async () => {
  const replies = { stats: statsOf('proxy_backend_total 3'), 'stats settings': statsOf('proxy_enabled yes') };
  const { node } = await scriptedNode((line) => replies[line]);
  expect((await node.read()).role).toBe('proxy');
  expect(figuresOf(await node.details()).Backends).toBe(3);
});
