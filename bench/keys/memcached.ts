import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type LocalServer, startMemcached } from '@/lib/servers/local-server';
import { nameOf, ttlSecOf, valueBytesOf } from './names';

const FILL_BATCH = 10_000;
const MAX_BUSY_TRIES = 600;

export const connectTo = ({ host, port }: LocalServer): Socket => connect({ host, port, noDelay: true });

/** Sends a request and reads, without keeping, until the reply's end matches. Gives that end. */
export function ask(socket: Socket, request: string, end: RegExp): Promise<string> {
  return new Promise((resolve, reject) => {
    let tail = '';
    const read = (chunk: Buffer) => {
      tail = (tail + chunk.toString('latin1', Math.max(0, chunk.length - 64))).slice(-64);
      if (!end.test(tail)) return;
      socket.off('data', read).off('error', reject);
      resolve(tail);
    };
    socket.on('data', read).on('error', reject).write(request);
  });
}

/** An empty server with room for this many keys. */
export function memcachedFor(keys: number): Promise<LocalServer> {
  // The hash table starts at its full size, since a dump is refused while it grows.
  const hashPower = Math.max(16, Math.ceil(Math.log2(keys / 1.5)));
  return startMemcached(['-m', String(Math.ceil(keys / 3000) + 64), '-o', `hashpower=${hashPower}`]);
}

/** Stores every `step`th key below `count`. */
export async function fill(server: LocalServer, count: number, step = 1): Promise<void> {
  const socket = connectTo(server);
  for (let id = 0; id < count; ) {
    let commands = '';
    for (let batch = 0; batch < FILL_BATCH && id < count; batch++, id += step) {
      const bytes = valueBytesOf(id);
      commands += `set ${nameOf(id)} 0 ${ttlSecOf(id)} ${bytes} noreply\r\n${'v'.repeat(bytes)}\r\n`;
    }
    await ask(socket, `${commands}version\r\n`, /VERSION .*\r\n$/);
  }
  socket.destroy();
}

/** The baseline: how many milliseconds a dump takes for a reader that does nothing with it. */
export async function bareDrain(server: LocalServer): Promise<number> {
  for (let tries = 0; tries < MAX_BUSY_TRIES; tries++) {
    const socket = connectTo(server);
    await once(socket, 'connect');
    const start = performance.now();
    const end = await ask(socket, 'lru_crawler metadump hash\r\n', /(^|\n)(END|BUSY.*|ERROR.*)\r\n$/);
    const ms = performance.now() - start;
    socket.destroy();
    if (!/BUSY|ERROR/.test(end)) return ms;
    await sleep(100);
  }
  throw new Error('The crawler stayed busy.');
}
