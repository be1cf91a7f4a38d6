import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bytes, listed } from '@/lib/engines/testing/subject';
import { startMemcached, startServer } from '@/lib/servers/local-server';
import { createRedisNode } from './node';
import { LOGIN, redisForTest } from './testing/redis-subject';

function nodeAt({ host, port, path }, access = {}) {
  const node = createRedisNode(path ? { path } : { host, port }, { timeoutMs: 20_000, ...access });
  onTestFinished(() => node.close());
  return node;
}

test('names a missing or wrong password, and prints nothing', async () => {
  const printers = ['log', 'warn', 'error'].map((name) => vi.spyOn(console, name));
  onTestFinished(() => vi.restoreAllMocks());
  const { server } = await redisForTest(['--requirepass', LOGIN.password]);
  await expect(nodeAt(server).read()).rejects.toMatchObject({ code: 'password-required' });
  await expect(nodeAt(server, { password: 'mistyped' }).read()).rejects.toMatchObject({
    code: 'wrong-password',
    message: expect.not.stringContaining('mistyped'),
  });
  const open = await redisForTest([], { password: 'needless' });
  expect((await open.node.read()).product).toBe('Redis');
  for (const printer of printers) expect(printer).not.toHaveBeenCalled();
});

test('connects by TLS and by Unix socket', async () => {
  const server = await startServer(({ port, dir }) => {
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out cert.pem';
    const subject = '-subj /CN=redis -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', `${request} ${subject}`.split(' '), { cwd: dir, stdio: 'ignore' });
    const tls = `--tls-port ${port} --tls-cert-file cert.pem --tls-key-file key.pem --tls-auth-clients no`;
    const path = join(dir, 'redis.sock');
    const args = [...`--bind 127.0.0.1 --port 0 ${tls}`.split(' '), '--unixsocket', path];
    return { command: 'redis-server', args, readyAt: { path } };
  });
  onTestFinished(server.stop);
  const secure = await nodeAt(server, { tls: { ca: readFileSync(join(server.dir, 'cert.pem')) } }).read();
  const local = await nodeAt({ path: join(server.dir, 'redis.sock') }).read();
  expect(local.instance).toBe(secure.instance);
  await expect(nodeAt(server, { tls: {} }).read()).rejects.toMatchObject({ code: 'untrusted-certificate' });
});

test('names memcached on the port', async () => {
  const server = await startMemcached();
  onTestFinished(server.stop);
  await expect(nodeAt(server).read()).rejects.toMatchObject({ code: 'wrong-engine' });
});

test('names the connection limit', async () => {
  const { node, redis } = await redisForTest();
  await redis.config('SET', 'maxclients', 1);
  await expect(node.read()).rejects.toMatchObject({ code: 'too-many-connections' });
});

test('fails a listing whose connection is lost between pages', async () => {
  const { node, redis, server } = await redisForTest();
  await redis.mset(Array.from({ length: 5000 }, (_, at) => [`k${at}`, 1]).flat());
  const listing = node.listKeys({ signal: new AbortController().signal }, () => server.signal('SIGKILL'));
  await expect(listing).rejects.toMatchObject({ code: 'disconnected' });
  await server.restart();
  expect((await listed(node)).size).toBe(0);
});

/** Answers OK to everything but UNLINK. */
async function scripted(onUnlink) {
  const server = createServer((socket) => {
    socket.on('error', () => {});
    socket.on('data', (data) => {
      if (/unlink/i.test(data)) onUnlink(socket);
      else socket.write('+OK\r\n'.repeat(String(data).match(/^\*\d/gm).length));
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return nodeAt({ host: '127.0.0.1', port: server.address().port });
}

test.for([
  ['a hang-up', (socket) => socket.end(), 'disconnected'],
  ['half a reply', (socket) => socket.end('$10\r\nabc'), 'disconnected'],
  ['garbage', (socket) => socket.write('cached secret\r\n'), 'bad-reply'],
  ['a reply past the size limit', (socket) => socket.write(`$500000000\r\n${'x'.repeat(70_000_000)}`), 'too-large'],
])('sends a delete once, despite %s', async ([, misbehave, code]) => {
  const onUnlink = vi.fn(misbehave);
  const node = await scripted(onUnlink);
  await expect(node.deleteKeys([bytes('k')], {})).rejects.toMatchObject({
    code,
    message: expect.not.stringContaining('secret'),
  });
  await node.describeKeys([bytes('k')], { facts: [] });
  expect(onUnlink).toHaveBeenCalledOnce();
});
