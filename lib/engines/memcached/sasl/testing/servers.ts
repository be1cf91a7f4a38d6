import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import { Client, Server, Utils } from 'memjs';
import { onTestFinished } from 'vitest';
import { engines } from '@/lib/engines/engines';
import { sharedCertificates } from '@/lib/engines/testing/shared-certificates';
import { memcachedUserArgs, startServer } from '@/lib/servers/local-server';
import { findProgram, programs } from '@/lib/servers/system-packages.mjs';
import { onLoopback } from '@/lib/servers/testing/loopback';

/** The password holds every character that memjs's address parser would split on. */
export const LOGIN = { username: 'admin', password: 'p:a@s,s/wörd #1' };

/** A real `memcached -S`. `setArgs` changes the flags of its next restart. */
export async function startSasl({
  args = [],
  tls = false,
  unix = false,
  host = '127.0.0.1',
  mechanisms = 'plain',
} = {}) {
  const access = { ...LOGIN };
  let endpoint;
  let setArgs;
  const server = await startServer(({ port, dir }) => {
    const users = join(dir, 'sasldb2');
    writeFileSync(join(dir, 'memcached.conf'), `mech_list: ${mechanisms}\nsasldb_path: ${users}\n`);
    execFileSync(findProgram(programs.saslpasswd2), ['-p', '-a', 'memcached', '-c', '-f', users, LOGIN.username], {
      input: LOGIN.password,
    });
    endpoint = unix ? { path: join(dir, 'memcached.sock') } : { host, port };
    const base = [...(unix ? ['-s', endpoint.path] : ['-l', host, '-p', `${port}`]), '-U', '0', ...memcachedUserArgs];
    if (tls) {
      const { ca, serverCert, serverKey } = sharedCertificates(dir);
      access.tls = { ca: readFileSync(ca) };
      base.push('-Z', '-o', `ssl_chain_cert=${serverCert},ssl_key=${serverKey}`);
    }
    const launch = {
      command: 'memcached',
      args: [...base, '-S', ...args],
      env: { SASL_CONF_PATH: dir },
      readyAt: endpoint,
    };
    setArgs = (next) => Object.assign(launch, { args: [...base, ...next] });
    return launch;
  });
  return { server, endpoint, access, setArgs };
}

/** Plays the application with memjs's own client, which the engine does not use. */
export function saslClient(endpoint, { tls }) {
  const socket = tls ? connectTls({ ...endpoint, ...tls }) : connect(endpoint);
  const server = new Server('', 0, LOGIN.username, LOGIN.password, { timeout: 60 });
  server.sock = (_sasl, go) => go(socket);
  socket.setNoDelay(true).on('error', () => socket.destroy());
  socket.on('data', (chunk) => server.responseHandler(chunk));
  const ready = once(server, 'authenticated').then(() => new Client([server]));
  server.listSasl();
  return {
    ready,
    put: async (key, value, expires = 0) => void (await (await ready).set(key, value, { expires })),
    get: async (key) => (await (await ready).get(key)).value,
    async count() {
      const client = await ready;
      return new Promise((resolve) => client.stats((_error, _server, stats) => resolve(Number(stats.curr_items))));
    },
    close: () => socket.destroy(),
  };
}

export function anyNodeAt(endpoint, access = {}) {
  const node = engines.memcached.createNode(endpoint, { timeoutMs: 20_000, ...access });
  onTestFinished(() => node.close());
  return node;
}

export async function saslForTest(options?) {
  const sasl = await startSasl(options);
  onTestFinished(() => sasl.server.stop());
  return sasl;
}

/** Relays to a real server. `tamper` gets each chunk of a reply, and returns true if it has dealt with it. */
export async function relayTo(target, tamper = (_chunk, _socket) => false) {
  const sent = [];
  const relay = createServer((socket) => {
    const upstream = connect(target);
    socket.on('data', (chunk) => sent.push(chunk)).pipe(upstream);
    upstream.on('data', (chunk) => tamper(chunk, socket) || socket.write(chunk));
    upstream.on('error', () => socket.destroy()).on('end', () => socket.end());
    socket.on('close', () => upstream.destroy());
  });
  const { endpoint, sockets, stop } = await onLoopback(relay);
  onTestFinished(stop);
  return { endpoint, sent, sockets };
}

/** A binary-only server that knows these groups of statistics and no other command, as a hosted one may. */
export async function scriptedBinary(statsByGroup) {
  const server = createServer((socket) => {
    socket.on('data', (chunk) => {
      if (chunk[0] !== 0x80) return socket.end();
      for (let at = 0; at < chunk.length; at += 24 + chunk.readUInt32BE(at + 8)) {
        const { header, key } = Utils.parseMessage(chunk.subarray(at));
        const stats = header.opcode === 0x10 && statsByGroup[key];
        for (const [name, value] of [...Object.entries(stats || {}), ['', '']]) {
          const packet = Utils.makeRequestBuffer(header.opcode, name, '', value, header.opaque).fill(0x81, 0, 1);
          socket.write(packet.fill(stats ? 0 : 0x81, 7, 8));
        }
      }
    });
  });
  const { endpoint, stop } = await onLoopback(server);
  onTestFinished(stop);
  return endpoint;
}
