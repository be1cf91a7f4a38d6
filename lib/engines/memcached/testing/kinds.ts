import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sharedCertificates } from '@/lib/engines/testing/shared-certificates';
import { freePort, memcachedUserArgs, startMemcached, startServer } from '@/lib/servers/local-server';
import { findProgram, programs } from '@/lib/servers/system-packages.mjs';
import { createMemcachedNode } from '../node';
import { binaryClient } from './binary-client';
import { disguise } from './disguise';
import { isPlainKey, textClient } from './text-client';

export const LOGIN = { username: 'app', password: 'pä$$word' };

const memcached = (args, readyAt?) => ({ command: 'memcached', args: [...memcachedUserArgs, ...args], readyAt });
const at = ({ host, port }) => ({ host, port });

/** Turns a kind of server into the subject of the contract suite. */
export const subjectOf = (start) => async (deadline) => {
  const { server, endpoint, access, client = binaryClient(endpoint, access?.tls) } = await start();
  const stop = () => {
    client.close();
    return server.stop();
  };
  return { node: createMemcachedNode(endpoint, { ...access, ...deadline }), client, server, stop };
};

export const plain = (args) => async () => {
  const server = await startMemcached(args);
  return { server, endpoint: at(server) };
};

export const overIpv6 = (args) => async () => {
  const server = await startServer(({ port }) =>
    memcached(['-l', '::1', '-p', `${port}`, ...args], { host: '::1', port }),
  );
  return { server, endpoint: { host: '::1', port: server.port } };
};

export async function withClientCertificate() {
  let files;
  const server = await startServer(({ port, dir }) => {
    files = sharedCertificates(dir);
    const tls = `ssl_chain_cert=${files.serverCert},ssl_key=${files.serverKey},ssl_ca_cert=${files.ca},ssl_verify_mode=2`;
    return memcached(['-l', '127.0.0.1', '-p', `${port}`, '-Z', '-o', tls]);
  });
  const [ca, cert, key] = [files.ca, files.clientCert, files.clientKey].map((file) => readFileSync(file));
  return { server, endpoint: { host: 'localhost', port: server.port }, access: { tls: { ca, cert, key } } };
}

export async function withLoginOnUnixSocket() {
  const server = await startServer(({ dir }) => {
    writeFileSync(join(dir, 'users'), `${LOGIN.username}:${LOGIN.password}\n`);
    return memcached(['-s', join(dir, 's'), '-Y', join(dir, 'users')], { path: join(dir, 's') });
  });
  const endpoint = { path: join(server.dir, 's') };
  return { server, endpoint, access: LOGIN, client: await textClient(endpoint, `${LOGIN.username} ${LOGIN.password}`) };
}

export async function behindTwemproxy() {
  const backend = await startMemcached();
  const statsPort = await freePort();
  const proxy = await startServer(({ port, dir }) => {
    const pool = `pool:\n  listen: 127.0.0.1:${port}\n  servers:\n    - 127.0.0.1:${backend.port}:1\n`;
    writeFileSync(join(dir, 'pool.yml'), pool);
    // Debian's default log is in a folder that only a system-wide install has.
    const args = ['-c', 'pool.yml', '-o', 'log', '-a', '127.0.0.1', '-s', `${statsPort}`];
    return { command: findProgram(programs.twemproxy), args };
  });
  return {
    server: { ...proxy, stop: () => Promise.all([proxy.stop(), backend.stop()]) },
    endpoint: at(proxy),
    client: { ...binaryClient(at(backend)), canStore: isPlainKey },
  };
}

export const disguisedAs =
  (other, args = []) =>
  async () => {
    const real = await startMemcached(args);
    const server = await disguise(real, other);
    return { server, endpoint: server.endpoint, client: { ...binaryClient(at(real)), canStore: isPlainKey } };
  };
