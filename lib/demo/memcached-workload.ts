import type { LocalServer } from '@/lib/servers/local-server';
import { appWorkers, TICKS_PER_SEC, type Workload } from './app-workers';
import { hashRing } from './hash-ring';
import { type MemcachedClient, memcachedClient, setCommand } from './memcached-client';
import type { Namespace } from './namespaces';
import { seeded, wave } from './random';

export interface MemcachedTraffic {
  servers: LocalServer[];
  hosts: string[];
  namespaces: Namespace[];
  readsPerSec: number;
  workers: number;
  /** How long a rise and fall of the traffic takes. */
  periodSec: number;
}

interface Read {
  namespace: Namespace;
  rank: number;
  key: string;
}

const WARM_BATCH = 1000;

/** An application that reads through the cache, refills what it misses and invalidates what changed. */
export function memcachedWorkload(traffic: MemcachedTraffic): Workload {
  const { servers, hosts, namespaces, readsPerSec, periodSec } = traffic;
  const random = seeded(periodSec);
  const serverOf = hashRing(servers.map(({ host, port }) => `${host}:${port}`));
  const waiting = new Set<MemcachedClient>();
  const workers = appWorkers(hosts, traffic.workers, (host) => {
    const clients = servers.map((server) => memcachedClient(server, host));
    return { clients, close: () => clients.map((client) => client.close()) };
  });
  // These stay open after the warm-up, as the long-idle connections that every real server has.
  const loaders = servers.map((server) => memcachedClient(server, hosts.at(-1)));

  async function warmNamespace({ keys, ttlSec, weight, key, value }: Namespace) {
    for (let first = 0; first < keys; first += WARM_BATCH) {
      const batches = servers.map((): string[] => []);
      for (let rank = first; rank < Math.min(keys, first + WARM_BATCH); rank++) {
        // The coldest keys are the likeliest to be absent, and the others are part of the way through their lives.
        if (weight > 0 && random.chance((0.35 * rank) / keys)) continue;
        const name = key(rank);
        batches[serverOf(name)]?.push(setCommand(name, value(rank), ttlSec && random.between(1, ttlSec)));
      }
      await Promise.all(loaders.map((loader, server) => loader.send(batches[server] ?? [])));
    }
  }

  async function serve(client: MemcachedClient, reads: Read[], changeShare: number) {
    const hits = await client.send(reads.map(({ key }) => `get ${key}\r\n`));
    const writes = reads.flatMap(({ namespace, rank, key }) => {
      if (!hits.has(key)) return setCommand(key, namespace.value(rank), namespace.ttlSec);
      if (namespace.counter)
        return `${namespace.ttlSec > 60 && random.chance(0.5) ? 'decr' : 'incr'} ${key} 1 noreply\r\n`;
      return namespace.ttlSec > 0 && rank > 20 && random.chance(changeShare) ? `delete ${key} noreply\r\n` : [];
    });
    if (writes.length > 0) await client.send(writes);
  }

  return {
    async warm() {
      for (const namespace of namespaces) await warmNamespace(namespace);
    },
    tick(seconds) {
      const count = (readsPerSec / TICKS_PER_SEC) * (1 + 0.45 * wave(seconds, periodSec));
      // Now and then a crawler reads the long tail, which dents the hit ratio.
      const crawlerShare = 0.3 * Math.max(0, wave(seconds + 40, periodSec * 0.6));
      const changeShare = 0.04 * (1 + wave(seconds, periodSec * 1.7));
      const batches = servers.map((): Read[] => []);
      for (let index = 0; index < count; index++) {
        const namespace = random.weighted(namespaces);
        const rank = random.chance(crawlerShare) ? random.below(namespace.keys) : random.zipf(namespace.keys);
        const key = namespace.key(rank);
        batches[serverOf(key)]?.push({ namespace, rank, key });
      }
      for (const [server, client] of workers.next(seconds, random).clients.entries()) {
        if (waiting.has(client)) continue;
        waiting.add(client);
        // A lost batch is a server that went down; the next batch connects again.
        const done = () => waiting.delete(client);
        serve(client, batches[server] ?? [], changeShare).then(done, done);
      }
    },
    close() {
      workers.close();
      for (const loader of loaders) loader.close();
    },
  };
}
