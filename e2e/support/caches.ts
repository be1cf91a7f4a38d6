import { connect } from 'node:net';
import { Redis } from 'ioredis';
import type { LocalServer } from '@/lib/servers/local-server';

const END = 'MN\r\n';

/** Sends text commands on a connection of their own; the closing `mn` marks the end of the replies. */
function exchange({ host, port }: LocalServer, request: Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let reply = Buffer.alloc(0);
    const socket = connect(port, host, () => socket.write(Buffer.concat([request, Buffer.from('mn\r\n')])));
    socket.on('data', (chunk) => {
      reply = Buffer.concat([reply, chunk]);
      if (reply.subarray(-END.length).toString() !== END) return;
      resolve(reply.subarray(0, -END.length));
      socket.destroy();
    });
    socket.on('error', reject).on('close', () => reject(new Error('memcached closed the connection')));
  });
}

/** A memcached with a client that shares no code with the product's. */
export function withMemcachedClient(server: LocalServer) {
  const address = `${server.host}:${server.port}`;
  const command = async (line: string) => (await exchange(server, Buffer.from(`${line}\r\n`))).toString();

  const setMany = async (entries: [key: string, value: string | Buffer, flags?: number][], ttlSec = 0) => {
    const parts = entries.flatMap(([key, value, flags = 0]) => [
      `set ${key} ${flags} ${ttlSec} ${Buffer.byteLength(value)}\r\n`,
      value,
      '\r\n',
    ]);
    const reply = await exchange(server, Buffer.concat(parts.map((part) => Buffer.from(part))));
    const refusal = reply.toString().replaceAll('STORED\r\n', '');
    if (refusal) throw new Error(`memcached did not store every key: ${refusal.slice(0, 200)}`);
  };

  return {
    ...server,
    address,
    url: `memcached://${address}`,
    /** Sends one line and gives the whole reply. */
    command,
    setMany,
    set: (key: string, value: string | Buffer, ttlSec = 0) => setMany([[key, value]], ttlSec),
    /** Writes `count` keys, from `${prefix}0` on, of `bytes` each. */
    fill: (prefix: string, count: number, bytes = 100) =>
      setMany(Array.from({ length: count }, (_, index) => [`${prefix}${index}`, 'x'.repeat(bytes)])),
    get: async (key: string) => /^VALUE [^\r]*\r\n(.*)\r\nEND\r\n$/s.exec(await command(`get ${key}`))?.[1] ?? null,
    /** Reads a key `times` times: as many hits, or as many misses. */
    read: async (key: string, times: number) => {
      await command(Array(times).fill(`get ${key}`).join('\r\n'));
    },
    stats: async (): Promise<Record<string, string>> =>
      Object.fromEntries(
        [...(await command('stats')).matchAll(/^STAT (\S+) (.*)$/gm)].map(([, name, value]) => [name, value]),
      ),
  };
}

/** A Redis with an ioredis client, which connects at its first command. */
export function withRedisClient(server: LocalServer) {
  const address = `${server.host}:${server.port}`;
  const client = new Redis({ host: server.host, port: server.port, lazyConnect: true });
  // Tests kill servers on purpose; a command that fails still rejects.
  client.on('error', () => {});
  return {
    ...server,
    address,
    url: `redis://${address}`,
    client,
    stop: () => {
      client.disconnect();
      return server.stop();
    },
  };
}

export type TestMemcached = ReturnType<typeof withMemcachedClient>;
export type TestRedis = ReturnType<typeof withRedisClient>;
