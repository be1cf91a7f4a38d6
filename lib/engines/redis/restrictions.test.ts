import { expect, onTestFinished, test } from 'vitest';
import { ALL_FACTS, bytes, listed } from '@/lib/engines/testing/subject';
import { createRedisDiscovery } from './discovery';
import { aclUser, LOGIN, panelsAt, redisForTest, renamed, startTwemproxySubject } from './testing/redis-subject';

const lacking = (node) => {
  const { slabs: _slabs, traffic: _traffic, delayedFlush: _delayed, ...probed } = node.capabilities();
  return Object.keys(probed).filter((name) => !probed[name].available);
};

const LOSSES = {
  CONFIG: { lost: [], noted: ['Settings'], call: (node) => node.stats('settings') },
  CLIENT: { lost: ['connections'], noted: [], call: (node) => node.connections() },
  MEMORY: { lost: [], noted: ['Key sizes'] },
  INFO: {
    lost: ['stats', 'memory', 'databases'],
    noted: ['Figures, replication and persistence'],
    call: (node) => node.read(),
  },
};

test.for(Object.keys(LOSSES).flatMap((name) => ['denied', 'unsupported'].map((code) => [name, code])))(
  'with %s %s, loses only what needs it and names the remedy',
  async ([name, code]) => {
    const denied = code === 'denied';
    const args = denied ? aclUser('~*', '+@all', `-${name}`) : [...aclUser('~*', '+@all'), ...renamed(name)];
    const remedy = denied ? `+${name.toLowerCase()}` : 'rename-command';
    const { lost, noted, call } = LOSSES[name];
    const { node, redis } = await redisForTest(args, LOGIN);
    await redis.set('k', 'v');

    expect([...(await listed(node)).keys()]).toEqual(['k']);
    expect((await node.readValue(bytes('k'), { maxBytes: 9 })).data).toEqual(bytes('v'));
    expect((await node.describeKeys([bytes('k')], { facts: ALL_FACTS }))[0].bytes === null).toBe(name === 'MEMORY');
    expect(lacking(node)).toEqual(lost);
    for (const capability of lost) expect(node.capabilities()[capability].reason).toContain(remedy);
    const { Restrictions = {} } = await panelsAt(node);
    expect(Restrictions).toEqual(Object.fromEntries(noted.map((label) => [label, expect.stringContaining(remedy)])));
    if (call) await expect(call(node)).rejects.toMatchObject({ code, message: expect.stringContaining(remedy) });
  },
);

test('a frozen server is down even when it withholds its statistics', async () => {
  const { node, server } = await redisForTest(aclUser('~*', '+@all', '-@dangerous'), { ...LOGIN, timeoutMs: 500 });
  await expect.poll(() => node.read().catch((fault) => fault.message)).toContain('not permitted');
  server.signal('SIGSTOP');
  await expect(node.read()).rejects.toMatchObject({ code: 'timeout' });
});

test('a permission that is taken away shows in the capabilities', async () => {
  const { node, redis } = await redisForTest(aclUser('~*', '+@all'), LOGIN);
  await node.read();
  await redis.acl('SETUSER', LOGIN.username, '-info');
  await expect(node.read()).rejects.toMatchObject({ code: 'denied' });
  expect(lacking(node)).toEqual(LOSSES.INFO.lost);
});

test('twemproxy is a proxy, with advice to list its backends', async () => {
  const { node, redis, stop } = await startTwemproxySubject();
  onTestFinished(stop);
  await redis.hset('h', 'f', 'v');
  expect(await node.read()).toMatchObject({ role: 'proxy', product: 'twemproxy', gauges: { items: null } });
  expect(lacking(node)).toEqual(['stats', 'keys', 'memory', 'databases', 'connections', 'flush']);
  const advice = 'List the Redis servers behind it';
  expect(node.capabilities().keys.reason).toContain(advice);
  expect((await panelsAt(node)).Proxy.Backends).toContain(advice);
  await expect(node.deleteKeys([bytes('h')], { db: 1 })).rejects.toThrow(advice);
  await expect(node.stats('settings')).rejects.toThrow(advice);
  expect(JSON.parse((await node.readValue(bytes('h'), { maxBytes: 99 })).data)).toEqual({ f: 'v' });
});

test('twemproxy is found as listed, with no complaint', async () => {
  const { server, stop } = await startTwemproxySubject();
  onTestFinished(stop);
  const endpoint = { host: server.host, port: server.port };
  const discovery = createRedisDiscovery({ servers: [endpoint] }, { timeoutMs: 20_000 });
  onTestFinished(() => discovery.close());
  expect(await discovery.discover()).toEqual({ source: null, members: [{ endpoint }] });
});
