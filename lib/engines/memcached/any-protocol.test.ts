import { expect, onTestFinished, test } from 'vitest';
import { freePort, startRedis } from '@/lib/servers/local-server';
import { anyNodeAt, LOGIN, relayTo, saslForTest } from './sasl/testing/servers';
import { behindTwemproxy, withClientCertificate, withLoginOnUnixSocket } from './testing/kinds';
import { realNode } from './testing/servers';

const KEY = Buffer.from('key');

test('costs a plain server one short connection, and never sends it the password', async () => {
  const relay = await relayTo((await realNode()).endpoint);
  const node = anyNodeAt(relay.endpoint, LOGIN);
  const [first] = await Promise.all([node.read(), node.slabs(), node.stats('settings')]);
  await expect(node.memory()).rejects.toMatchObject({ code: 'unsupported' });
  const last = await node.read();
  expect(last.counters).toMatchObject({ ops: 0, totalConnections: first.counters.totalConnections });
  expect(node.capabilities().keys.available).toBe(true);
  await expect.poll(() => relay.sockets.size).toBe(1);
  const sent = Buffer.concat(relay.sent);
  expect([sent.includes(LOGIN.password), sent.includes(0x80)]).toEqual([false, false]);
});

test('reads a binary-only server that has no logins, without sending the password', async () => {
  const relay = await relayTo((await realNode(['-B', 'binary'])).endpoint);
  expect((await anyNodeAt(relay.endpoint, LOGIN).read()).gauges.items).toBe(0);
  expect(Buffer.concat(relay.sent).includes(LOGIN.password)).toBe(false);
});

test('follows a server that restarts without SASL and then with it, keeping count of its own reads', async () => {
  const { server, endpoint, access, setArgs } = await saslForTest();
  const node = anyNodeAt(endpoint, access);
  await node.readValue(KEY, { maxBytes: 1 });
  expect((await node.read()).own.misses).toBe(1);
  expect(node.capabilities().keys).toEqual({ available: false, reason: expect.stringContaining('-Y') });

  for (const args of [[], ['-S']]) {
    setArgs(args);
    await server.restart();
    await expect.poll(async () => (await node.read()).own.misses).toBe(1);
    expect(node.capabilities().keys.available).toBe(args.length === 0);
  }
});

test.each([
  ['twemproxy', behindTwemproxy],
  ['a password file', withLoginOnUnixSocket],
  ['a client certificate', withClientCertificate],
])('leaves a server with %s to the text client', async (_name, start) => {
  const { server, endpoint, access, client } = await start();
  onTestFinished(async () => {
    client?.close();
    await server.stop();
  });
  expect(await anyNodeAt(endpoint, access).readValue(KEY, { maxBytes: 1 })).toBeNull();
});

test('names Redis, and a SASL server that expects TLS', async () => {
  const redis = await startRedis();
  onTestFinished(() => redis.stop());
  await expect(anyNodeAt({ host: redis.host, port: redis.port }).read()).rejects.toMatchObject({
    code: 'wrong-engine',
  });
  const { endpoint } = await saslForTest({ tls: true });
  await expect(anyNodeAt(endpoint, LOGIN).read()).rejects.toMatchObject({ code: 'tls-expected' });
});

test('names a refused connection', async () => {
  await expect(anyNodeAt({ host: '127.0.0.1', port: await freePort() }).read()).rejects.toMatchObject({
    code: 'refused',
  });
});

test('has a deadline while it detects, and stops detecting when closed', async () => {
  const { server, endpoint, access } = await saslForTest();
  server.signal('SIGSTOP');
  await expect(anyNodeAt(endpoint, { ...access, timeoutMs: 50 }).read()).rejects.toMatchObject({ code: 'timeout' });
  const node = anyNodeAt(endpoint, access);
  const inFlight = node.read();
  node.close();
  await expect(inFlight).rejects.toMatchObject({ code: 'disconnected' });
  await expect(node.read()).rejects.toMatchObject({ code: 'disconnected' });
});
