import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import type { Access } from '@/lib/engines/endpoint';
import { createRedisNode } from '@/lib/engines/redis/node';
import { sharedCertificates } from '@/lib/engines/testing/shared-certificates';
import { freePort, startRedis, startServer } from '@/lib/servers/local-server';
import { findProgram, programs } from '@/lib/servers/system-packages.mjs';

const PATIENT = { timeoutMs: 20_000 };

/** A node at `endpoint`, and `redis`, a client of its own that logs in as the default user. */
async function subjectOf(server, endpoint, access, clientOptions = {}) {
  const options = { ...endpoint, db: access.db, tls: access.tls, retryStrategy: null, ...clientOptions };
  const redis = new Redis(options).on('error', () => {});
  await redis.ping();
  const node = createRedisNode(endpoint, { ...PATIENT, ...access });
  return {
    server,
    redis,
    node,
    client: {
      put: (key, value, ttlSec) => (ttlSec ? redis.set(key, value, 'EX', ttlSec) : redis.set(key, value)),
      get: (key) => redis.getBuffer(key),
      age: async (key, idleSec) => redis.restore(key, 0, await redis.dumpBuffer(key), 'REPLACE', 'IDLETIME', idleSec),
      count: () => redis.dbsize(),
    },
    async stop() {
      node.close();
      redis.disconnect();
      await server.stop();
    },
  };
}

const addressOf = ({ host, port }) => ({ host, port });

/** How each kind of server listens, and how it is reached. */
const TRANSPORTS = {
  ipv4: ({ port }) => ({ listen: ['--bind', '127.0.0.1', '--port', port], endpoint: { host: '127.0.0.1', port } }),
  ipv6: ({ port }) => ({ listen: ['--bind', '::1', '--port', port], endpoint: { host: '::1', port } }),
  unix({ dir }) {
    const path = join(dir, 'redis.sock');
    return { listen: ['--port', 0, '--unixsocket', path], endpoint: { path } };
  },
  /** With a private CA. Redis demands a client certificate by default. */
  tls({ port, dir }) {
    const { ca, serverCert, serverKey, clientCert, clientKey } = sharedCertificates(dir);
    const files = ['--tls-cert-file', serverCert, '--tls-key-file', serverKey, '--tls-ca-cert-file', ca];
    return {
      listen: ['--bind', '127.0.0.1', '--port', 0, '--tls-port', port, ...files],
      endpoint: { host: '127.0.0.1', port },
      tls: { ca: readFileSync(ca), cert: readFileSync(clientCert), key: readFileSync(clientKey) },
    };
  },
};

/** A real Redis, with a node and a client for it. */
export async function startRedisSubject(args: string[], access: Partial<Access> = {}, transport = 'ipv4') {
  let way;
  const server = await startServer((at) => {
    way = TRANSPORTS[transport](at);
    const all = [...way.listen.map(String), '--save', '', '--appendonly', 'no', ...args];
    return { command: 'redis-server', args: all, readyAt: way.endpoint };
  });
  const password = args.includes('--requirepass') ? args[args.indexOf('--requirepass') + 1] : undefined;
  const subject = await subjectOf(server, way.endpoint, { tls: way.tls, ...access }, { password, ...QUIET });
  return { ...subject, tls: way.tls };
}

/** Keeps ioredis from sending commands that a server may lack. */
const QUIET = { protocol: 2, enableReadyCheck: false, disableClientInfo: true };

/** The same, stopped when the running test ends. */
export async function redisForTest(args: string[] = [], access: Partial<Access> = {}, transport = 'ipv4') {
  const subject = await startRedisSubject(args, access, transport);
  onTestFinished(subject.stop);
  return subject;
}

/** A real twemproxy before a real Redis. The node talks to the proxy, and the client to the backend. */
export async function startTwemproxySubject(access: Partial<Access> = {}) {
  const backend = await startRedis();
  const statsPort = String(await freePort());
  const proxy = await startServer(({ port, dir }) => {
    const pool = [`listen: 127.0.0.1:${port}`, 'redis: true', 'servers:', `- 127.0.0.1:${backend.port}:1`];
    writeFileSync(join(dir, 'pool.yml'), `pool:\n${pool.map((line) => `  ${line}\n`).join('')}`);
    return {
      command: findProgram(programs.twemproxy),
      args: ['-c', 'pool.yml', '-o', 'log', '-a', '127.0.0.1', '-s', statsPort],
    };
  });
  const subject = await subjectOf(proxy, addressOf(proxy), access, addressOf(backend));
  return { ...subject, stop: () => subject.stop().then(backend.stop) };
}

/** A node that is closed when the running test ends. */
export function nodeAt(server, access: Partial<Access> = {}) {
  const node = createRedisNode(addressOf(server), { ...PATIENT, ...access });
  onTestFinished(() => node.close());
  return node;
}

/** The facts of each of a node's panels, by title and label. */
export async function panelsAt(node) {
  const factsOf = (facts) => Object.fromEntries(facts.map(({ label, text, figure }) => [label, text ?? figure]));
  return Object.fromEntries((await node.details()).panels.map(({ title, facts }) => [title, factsOf(facts)]));
}

export const LOGIN = { username: 'scope', password: 'p@ss:w/rd#1' };
export const aclUser = (...rules: string[]) => ['--user', LOGIN.username, 'on', `>${LOGIN.password}`, ...rules];
export const renamed = (...names: string[]) => names.flatMap((name) => ['--rename-command', name, '']);
