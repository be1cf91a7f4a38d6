import dns from 'node:dns';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startRedis } from '@/lib/servers/local-server';
import { LOGIN, overIpv6, plain, withClientCertificate, withLoginOnUnixSocket } from './testing/kinds';
import { nodeAt, realNode, scriptedNode, started } from './testing/servers';

const faultOf = (endpoint, access?) =>
  nodeAt(endpoint, access)
    .read()
    .catch((fault) => fault);

test('names each way that TLS can be set wrongly', async () => {
  const { endpoint, access } = await started(withClientCertificate);
  const { ca, cert, key } = access.tls;
  expect((await faultOf(endpoint)).code).toBe('tls-expected');
  expect((await faultOf(endpoint, LOGIN)).code).toBe('tls-expected');
  for (const tls of [
    { cert, key },
    { ca, cert, key, servername: 'other.test' },
  ]) {
    expect((await faultOf(endpoint, { tls })).code).toBe('untrusted-certificate');
  }
  expect((await faultOf(endpoint, { tls: { ca } })).message).toContain('client certificate');
  const open = await started(plain([]));
  expect((await faultOf(open.endpoint, access)).message).toContain('does not speak TLS');
});

test('names a missing or wrong login, without repeating it', async () => {
  const { endpoint, server } = await started(withLoginOnUnixSocket);
  expect((await faultOf(endpoint)).code).toBe('password-required');
  expect((await faultOf(endpoint, { password: LOGIN.password })).code).toBe('password-required');
  expect(await faultOf(endpoint, { ...LOGIN, password: 'secret' })).toMatchObject({
    code: 'wrong-password',
    message: expect.not.stringContaining('secret'),
  });
  expect((await faultOf({ path: join(server.dir, 'none') })).code).toBe('refused');
});

test('sends no password to a server that would store it', async () => {
  const { node } = await realNode([], LOGIN);
  await node.listKeys({ signal: new AbortController().signal }, () => {});
  expect((await node.read()).stats).toMatchObject({ cmd_set: '0', total_items: '0' });
});

test('asks each new connection again before it sends the password', async () => {
  const loggedIn = new Set();
  let first;
  const { node, heard } = await scriptedNode((line, socket) => {
    first ??= socket;
    if (line.startsWith('lru_crawler')) return 'END\r\n';
    if (socket !== first || loggedIn.has(socket) || line.startsWith('set ')) return undefined;
    if (!line.includes(LOGIN.password)) return 'CLIENT_ERROR unauthenticated\r\n';
    loggedIn.add(socket);
    return 'STORED\r\n';
  }, LOGIN);
  await node.listKeys({ signal: new AbortController().signal }, () => {});
  expect(heard.filter((line) => line.includes(LOGIN.password))).toHaveLength(1);
});

test('names a Redis on the port', async () => {
  const { host, port, stop } = await startRedis();
  onTestFinished(stop);
  for (const access of [{}, LOGIN]) expect((await faultOf({ host, port }, access)).code).toBe('wrong-engine');
});

test('names a server at its connection limit', async () => {
  const { endpoint } = await started(plain(['-c', '40', '-t', '1']));
  for (let count = 0; count < 40; count++) {
    const socket = connect(endpoint).on('error', () => socket.destroy());
    onTestFinished(() => void socket.destroy());
    await once(socket, 'connect');
  }
  expect((await faultOf(endpoint)).code).toBe('too-many-connections');
});

test('looks a host name up again for each connection', async () => {
  const { endpoint } = await started(overIpv6([]));
  const answers = [
    [Object.assign(new Error('unknown'), { code: 'ENOTFOUND' })],
    [null, [{ address: '::1', family: 6 }]],
  ];
  const lookup = vi
    .spyOn(dns, 'lookup')
    .mockImplementation((_host, _options, done) => setImmediate(done, ...answers.shift()));
  onTestFinished(() => lookup.mockRestore());
  const node = nodeAt({ host: 'cache.test', port: endpoint.port });
  await expect(node.read()).rejects.toMatchObject({ code: 'unknown-host' });
  expect((await node.read()).product).toBe('memcached');
});
