import type { LocalServer } from '@/lib/servers/local-server';
import { oneAtATime, TICKS_PER_SEC, type Workload } from './app-workers';
import { memcachedClient, setCommand } from './memcached-client';
import { seeded, wave } from './random';
import { redisClient } from './redis-client';
import { html, productId } from './shop';

export const FULL_CACHE_MB = 8;

const READS_PER_SEC = 440;
const WARM_READS = 6000;
const TTL_SEC = 3600;
/** Large, so that few writes replace the cache's contents, and of one slab class, so that memcached has one LRU. */
const VALUE_BYTES = 3900;
/** Eight times what fits, among them. */
const FAMILIES = [
  { weight: 55, keys: 8000 },
  { weight: 30, keys: 5000 },
  { weight: 15, keys: 1500 },
];

interface Store {
  /** Gives those that it holds. */
  read(keys: string[]): Promise<Set<string>>;
  write(keys: string[], value: string): Promise<unknown>;
  close(): void;
}

export function memcachedStore(server: LocalServer, host: string | undefined): Store {
  const client = memcachedClient(server, host);
  return {
    read: (keys) => client.send(keys.map((key) => `get ${key}\r\n`)),
    write: (keys, value) => client.send(keys.map((key) => setCommand(key, value, TTL_SEC))),
    close: client.close,
  };
}

export function redisStore(server: LocalServer, host: string | undefined): Store {
  const client = redisClient(server, host ?? server.host, 'api-gateway');
  return {
    async read(keys) {
      const values = await client.mgetBuffer(keys);
      return new Set(keys.filter((_, at) => values[at]));
    },
    write: (keys, value) => client.pipeline(keys.map((key) => ['set', key, value, 'EX', TTL_SEC])).exec(),
    close: () => client.disconnect(),
  };
}

/**
 * An application that reads far more than its cache holds, so that more memory would help. The cache's contents are
 * replaced about every 15 s, which lets the censuses learn its curve within two minutes.
 */
export function fullCache(store: Store, namespaces: [string, string, string]): Workload {
  const random = seeded(FULL_CACHE_MB);
  const families = FAMILIES.map((family, at) => ({ ...family, namespace: namespaces[at] }));
  const value = html(0, VALUE_BYTES);
  const draw = (count: number) =>
    Array.from({ length: count }, () => {
      const { namespace, keys } = random.weighted(families);
      return `${namespace}${productId(random.zipf(keys))}`;
    });

  const serve = oneAtATime(async (keys: string[]) => {
    const hits = await store.read(keys);
    await store.write([...new Set(keys.filter((key) => !hits.has(key)))], value);
  });

  return {
    async warm() {
      // In batches, because Redis counts a client's unread commands against its memory.
      const keys = [...new Set(draw(WARM_READS))].reverse();
      while (keys.length > 0) await store.write(keys.splice(0, 50), value);
    },
    tick(seconds) {
      serve(draw(Math.round((READS_PER_SEC / TICKS_PER_SEC) * (1 + 0.15 * wave(seconds, 95)))));
    },
    close: store.close,
  };
}
