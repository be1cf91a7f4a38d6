import { connect, createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { startMemcached } from '@/lib/servers/local-server';
import { onLoopback } from '@/lib/servers/testing/loopback';
import { createMemcachedNode } from '../node';
import { binaryClient } from './binary-client';

export function nodeAt(endpoint, access = {}) {
  const node = createMemcachedNode(endpoint, { timeoutMs: 20_000, ...access });
  onTestFinished(() => node.close());
  return node;
}

/** A real server, for the length of one test. `ask` sends text commands and gives back their replies. */
export async function realNode(args = [], access = {}) {
  const server = await startMemcached(args);
  const endpoint = { host: server.host, port: server.port };
  const client = binaryClient(endpoint);
  onTestFinished(async () => {
    client.close();
    await server.stop();
  });
  async function ask(commands) {
    let reply = '';
    const socket = connect(endpoint);
    socket.write(`${commands}\r\nmn\r\n`, 'latin1');
    for await (const chunk of socket) {
      reply += chunk.toString('latin1');
      if (reply.endsWith('MN\r\n')) break;
    }
    return reply.slice(0, -'MN\r\n'.length).trim();
  }
  const fill = (count, valueBytes, prefix = 'item:') => {
    const value = 'v'.repeat(valueBytes);
    return ask(Array.from({ length: count }, (_, at) => `ms ${prefix}${at} ${valueBytes} q\r\n${value}`).join('\r\n'));
  };
  return { node: nodeAt(endpoint, access), endpoint, client, ask, fill };
}

/** A server for faults. `answer` returns a reply, or undefined for the default: `END` to statistics, else silence. */
export async function scriptedNode(answer, access = {}) {
  const heard = [];
  const server = createServer((socket) => {
    socket.setNoDelay(true);
    createInterface({ input: socket, crlfDelay: Number.POSITIVE_INFINITY })
      .on('error', () => socket.destroy())
      .on('line', (line) => {
        heard.push(line);
        socket.write(answer(line, socket) ?? (line.startsWith('stats') ? 'END\r\n' : ''));
      });
  });
  const { endpoint, sockets, stop } = await onLoopback(server);
  onTestFinished(stop);
  return { node: nodeAt(endpoint, access), heard, sockets };
}

/** One of the kinds of server, for the length of one test. */
export async function started(kind) {
  const running = await kind();
  onTestFinished(async () => {
    running.client?.close();
    await running.server.stop();
  });
  return running;
}
