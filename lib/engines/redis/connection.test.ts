import { execFileSync } from 'node:child_process';
import dns from 'node:dns';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bytes, listed } from '@/lib/engines/testing/subject';
import { startMemcached } from '@/lib/servers/local-server';
import { locate } from '@/lib/servers/system-packages.mjs';
import { aclUser, LOGIN, nodeAt, redisForTest } from './testing/redis-subject';
import { scriptedRedis } from './testing/scripted-redis';

const faultAt = (server, access) =>
  nodeAt(server, access)
    .read()
    .catch((fault) => fault);

/** REDIS_SERVER_PATH may name a Valkey. */
const PRODUCT = /^\w+/.exec(execFileSync(locate('redis-server'), ['--version'], { encoding: 'utf8' }))[0];

test('names a missing or wrong password, and prints nothing', async () => {
  const printers = ['log', 'warn', 'error'].map((name) => vi.spyOn(console, name));
  onTestFinished(() => vi.restoreAllMocks());
  const { server } = await redisForTest(['--requirepass', LOGIN.password, ...aclUser('+@all')]);
  expect(await faultAt(server)).toMatchObject({ code: 'password-required' });
  for (const username of [undefined, LOGIN.username, 'nobody']) {
    expect(await faultAt(server, { username, password: 'mistyped' })).toMatchObject({
      code: 'wrong-password',
      message: expect.not.stringContaining('mistyped'),
    });
  }
  const open = await redisForTest([], { password: 'needless' });
  expect((await open.node.read()).product).toBe(PRODUCT);
  for (const printer of printers) expect(printer).not.toHaveBeenCalled();
});

test.for([
  [(args) => `-ERR unknown command 'AUTH', with args beginning with: '${args.at(-1)}'\r\n`, 'did not accept'],
  [() => "-ERR wrong number of arguments for 'auth' command\r\n", 'too old to have users'],
])('explains a refused login without repeating the password (%#)', async ([answer, words]) => {
  const node = await scriptedRedis({ AUTH: (socket, args) => socket.write(answer(args)) }, LOGIN);
  const { message } = await node.read().catch((fault) => fault);
  expect(message).toContain(words);
  expect(message).not.toContain(LOGIN.password);
});

test('names each way that TLS goes wrong', async () => {
  const { server, tls } = await redisForTest([], {}, 'tls');
  expect(await faultAt(server, LOGIN)).toMatchObject({ code: 'tls-expected' });
  expect(await faultAt(server, { tls: { ...tls, ca: undefined } })).toMatchObject({ code: 'untrusted-certificate' });
  expect((await faultAt(server, { tls: { ...tls, servername: 'other.test' } })).message).toContain('another name');
  expect((await faultAt(server, { tls: { ca: tls.ca } })).message).toContain('client certificate');
  expect((await faultAt(server, { tls: { ...tls, key: 'not a key' } })).code).toBe('tls-failed');
  const insecure = { ...tls, ca: undefined, rejectUnauthorized: false };
  expect((await nodeAt(server, { tls: insecure }).read()).product).toBe(PRODUCT);
});

test('takes a TLS alert for a hang-up, not for another engine', async () => {
  const node = await scriptedRedis(
    { PING: (socket) => socket.end('\x15\x03\x03\x00\x02\x02\x46') },
    { timeoutMs: 500 },
  );
  await expect.poll(() => node.read().catch((fault) => fault.code)).toBe('disconnected');
});

test('suspects TLS when a plain server leaves the handshake unanswered', async () => {
  const { server } = await redisForTest();
  await expect
    .poll(async () => (await faultAt(server, { tls: {}, timeoutMs: 300 })).message)
    .toMatch(/(use|speak) TLS/);
});

test('names an unknown host, and looks it up again for the next connection', async () => {
  const { server } = await redisForTest();
  const lookup = vi.spyOn(dns, 'lookup');
  onTestFinished(() => lookup.mockRestore());
  const node = nodeAt({ host: 'cache.test', port: server.port });
  lookup.mockImplementation((_host, _options, done) =>
    setImmediate(done, Object.assign(new Error(), { code: 'ENOTFOUND' })),
  );
  await expect(node.read()).rejects.toMatchObject({ code: 'unknown-host' });
  lookup.mockImplementation((_host, _options, done) => setImmediate(done, null, [{ address: server.host, family: 4 }]));
  expect((await node.read()).product).toBe(PRODUCT);
});

test('names memcached on the port, and sends it no password', async () => {
  const server = await startMemcached();
  onTestFinished(server.stop);
  expect(await faultAt(server, LOGIN)).toMatchObject({ code: 'wrong-engine' });
  const AUTH = vi.fn();
  await expect((await scriptedRedis({ PING: 'ERROR\r\n', AUTH }, LOGIN)).read()).rejects.toThrow('memcached');
  expect(AUTH).not.toHaveBeenCalled();
});

test('names the connection limit', async () => {
  const { node, redis } = await redisForTest();
  await redis.config('SET', 'maxclients', 1);
  await expect(node.read()).rejects.toMatchObject({ code: 'too-many-connections' });
});

test('says that a server is busy with a script, on old and new connections', async () => {
  const { node, redis, server } = await redisForTest(['--lua-time-limit', '10']);
  await node.read();
  redis.eval('while true do end', 0).catch(() => {});
  await expect.poll(() => node.read().catch((fault) => fault.message)).toContain('busy running a script');
  expect(await faultAt(server)).toMatchObject({ code: 'busy' });
});

test('says that a server is loading, with or without INFO', async () => {
  const slowly = ['--key-load-delay', '20000', '--loading-process-events-interval-bytes', '1024'];
  const { node, redis, server } = await redisForTest([...slowly, ...aclUser('~*', '+@all', '-info')]);
  await redis.config('SET', 'rdbcompression', 'no');
  await redis.mset(Array.from({ length: 3000 }, (_, at) => [`k${at}`, 'x'.repeat(1100)]).flat());
  await redis.save();
  await server.restart();
  await expect(node.read()).rejects.toMatchObject({
    code: 'busy',
    message: expect.stringMatching(/loading.*\d+% done/),
  });
  expect((await faultAt(server, LOGIN)).message).toContain('still loading');
});

test('fails a listing whose connection is lost between pages', async () => {
  const { node, redis, server } = await redisForTest();
  await redis.mset(Array.from({ length: 5000 }, (_, at) => [`k${at}`, 1]).flat());
  const listing = node.listKeys({ signal: new AbortController().signal }, () => server.signal('SIGKILL'));
  await expect(listing).rejects.toMatchObject({ code: 'disconnected' });
  await server.restart();
  expect((await listed(node)).size).toBe(0);
});

const MISBEHAVIOURS = [
  ['a hang-up', (socket) => socket.end(), 'disconnected'],
  ['half a reply', (socket) => socket.end('$10\r\nabc'), 'disconnected'],
  ['garbage', (socket) => socket.write('cached secret\r\n'), 'bad-reply'],
  ['a length that is no number', (socket) => socket.write('$secret\r\n'), 'bad-reply'],
  ['an endless line', (socket) => socket.write(`+${'secret'.repeat(20_000)}`), 'too-large'],
  ['a huge declared length', (socket) => socket.write('$500000000\r\n'), 'too-large'],
  ['huge declared arrays', (socket) => socket.write('*30000000\r\n'.repeat(1000)), 'too-large'],
  ['arrays nested without end', (socket) => socket.write('*1\r\n'.repeat(50_000)), 'bad-reply'],
];

test.for(MISBEHAVIOURS)('sends a delete or a flush once, despite %s', async ([, misbehave, code]) => {
  const [UNLINK, FLUSHALL] = [vi.fn(misbehave), vi.fn(misbehave)];
  const node = await scriptedRedis({ UNLINK, FLUSHALL });
  for (const change of [() => node.deleteKeys([bytes('k')], {}), () => node.flush({})]) {
    const fault = await change().catch((fault) => fault);
    expect(fault).toMatchObject({ code, message: expect.stringContaining('may have happened') });
    expect(fault.message).not.toContain('secret');
  }
  await node.describeKeys([bytes('k')], { facts: [] });
  expect(UNLINK).toHaveBeenCalledOnce();
  expect(FLUSHALL).toHaveBeenCalledOnce();
});

test('drops a socket whose reply stops halfway, so that the rest answers nothing', async () => {
  const UNLINK = vi.fn((socket) => socket.write(':'));
  const node = await scriptedRedis({ UNLINK, EXISTS: ':0\r\n' }, { timeoutMs: 500 });
  const deletion = () => node.deleteKeys([bytes('k')], {}).catch((fault) => fault.message);
  await expect.poll(deletion).toMatch(/did not answer within 500 ms.*may have happened/);
  await expect.poll(() => UNLINK.mock.calls[0]?.[0].destroyed).toBe(true);
  await expect.poll(() => node.describeKeys([bytes('k')], { facts: [] })).toEqual([null]);
  expect(UNLINK).toHaveBeenCalledOnce();
});
