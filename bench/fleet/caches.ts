import { once } from 'node:events';
import { connect } from 'node:net';
import { type LocalServer, startMemcached } from '@/lib/servers/local-server';
import type { Bench } from '../suite';

/** Without their maintainer threads, 500 idle servers leave the cores to the product. */
const SMALL = ['-t', '1', '-m', '8', '-c', '128', '-o', 'hashpower=13,no_lru_maintainer'];
/** More than a census reads. */
const KEYS = 11_000;
const FILLING = Array.from({ length: KEYS }, (_, at) => `set ${'abcdefgh'[at % 8]}:${at} 0 0 1 noreply\r\nx\r\n`).join(
  '',
);
const STARTED_AT_ONCE = 10;
const TRAFFIC_EVERY_MS = 2000;

async function withClient(server: LocalServer, index: number) {
  const socket = connect(server.port, server.host).setEncoding('latin1');
  await once(socket, 'connect');
  socket.on('error', () => {}).write(`${FILLING}mn\r\n`);
  await once(socket, 'data');
  socket.resume();
  let turn = 0;
  return {
    ...server,
    address: `${server.host}:${server.port}`,
    /** A few hits and misses that differ by node and by turn, so that no chart is flat. */
    work() {
      const reads = ` k`.repeat(1 + (index % 40) + (turn % 5)) + ' absent'.repeat(1 + (index % 7));
      socket.write(`set k 0 0 1 noreply\r\nx\r\nset k${turn++ % 100} 0 0 1 noreply\r\nx\r\nget${reads}\r\n`);
    },
    /** By the server's own count, the bytes that others have sent it. */
    bytesFromOthers(): Promise<number> {
      socket.write('stats\r\n');
      const own = socket.bytesWritten;
      return new Promise((resolve) => {
        let reply = '';
        const read = (text: string) => {
          reply += text;
          const bytes = /STAT bytes_read (\d+)\r/.exec(reply)?.[1];
          if (!bytes) return;
          socket.off('data', read);
          resolve(Number(bytes) - own);
        };
        socket.on('data', read);
      });
    },
  };
}
export type Cache = Awaited<ReturnType<typeof withClient>>;

/** Real memcached processes under light traffic. */
export async function startCaches(bench: Bench, count: number): Promise<Cache[]> {
  const caches: Cache[] = [];
  bench.defer(() => Promise.all(caches.map((cache) => cache.stop())));
  while (caches.length < count) {
    const batch = Array.from({ length: Math.min(STARTED_AT_ONCE, count - caches.length) }, async (_, at) =>
      withClient(await startMemcached(SMALL), caches.length + at),
    );
    caches.push(...(await Promise.all(batch)));
  }
  const traffic = setInterval(() => {
    for (const cache of caches) cache.work();
  }, TRAFFIC_EVERY_MS);
  bench.defer(async () => clearInterval(traffic));
  return caches;
}
