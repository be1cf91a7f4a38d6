import { Fault, problemOf } from '@/lib/model/fault';
import { type LocalServer, startMemcached, startRedis } from '@/lib/servers/local-server';
import { demoPrograms, ensurePrograms } from '@/lib/servers/system-packages.mjs';
import { findAppHosts, TICKS_PER_SEC, type Workload } from './app-workers';
import { drupalNamespaces } from './drupal-site';
import { FULL_CACHE_MB, fullCache, memcachedStore, redisStore } from './full-cache';
import { memcachedWorkload } from './memcached-workload';
import { FRAGMENTS_MEMORY_MB, fragmentNamespaces, webNamespaces } from './namespaces';
import { previews } from './previews';
import { redisWorkload } from './redis-workload';
import { stampede } from './stampede';

export interface Demo {
  /** In the shape of the settings file. */
  settings: ReturnType<typeof settingsFor>;
  stop(): Promise<void>;
}

const WEB_ARGS = ['-m', '64', '-t', '2', '-c', '256'];
const FRAGMENTS_ARGS = ['-m', String(FRAGMENTS_MEMORY_MB), '-t', '1', '-c', '128', '-o', 'slab_automove=0'];
// It listens on 127.0.0.1 alone. Before 7.2, protected mode takes the rest of 127/8 for outsiders.
const SESSIONS_ARGS = ['--maxmemory', '32mb', '--maxmemory-policy', 'volatile-lru', '--protected-mode', 'no'];
const CATALOG_ARGS = ['-m', String(FULL_CACHE_MB), '-t', '1', '-c', '128'];
const API_ARGS = ['--maxmemory', `${FULL_CACHE_MB}mb`, '--maxmemory-policy', 'allkeys-lru', '--protected-mode', 'no'];

type Singles = Record<'fragments' | 'sessions' | 'catalog' | 'api', LocalServer>;

function settingsFor(web: LocalServer[], { fragments, sessions, catalog, api }: Singles) {
  const address = ({ host, port }: LocalServer) => `${host}:${port}`;
  return {
    // Left to pace itself, the census would take longer than a visitor stays.
    census: { every: '2m' },
    clusters: [
      { id: 'web', engine: 'memcached', servers: web.map(address), routing: 'libketama' },
      { id: 'fragments', engine: 'memcached', servers: [address(fragments)] },
      { id: 'sessions', engine: 'redis', servers: [address(sessions)], census: { every: '20s' } },
      { id: 'catalog', engine: 'memcached', servers: [address(catalog)], census: { every: '3s' } },
      { id: 'api', engine: 'redis', servers: [address(api)], census: { every: '3s' } },
    ],
    alerts: {
      // The other two evict by design, to have a curve.
      rules: [
        {
          id: 'evictions',
          metric: 'evictionsPerSec',
          above: 10,
          for: '10s',
          severity: 'warning',
          clusters: ['web', 'fragments', 'sessions'],
        },
      ],
    },
  };
}

export const ensureDemoPrograms = (): Promise<void> =>
  ensurePrograms(demoPrograms).catch((error: unknown) => {
    throw new Fault('unsupported', problemOf(error).message);
  });

/** Starts real servers on free loopback ports, fills them, and keeps them under a made-up shop's traffic. */
export async function startDemo(): Promise<Demo> {
  await ensureDemoPrograms();

  const servers: LocalServer[] = [];
  const workloads: Workload[] = [];
  let ticker: NodeJS.Timeout | undefined;
  const stop = async () => {
    clearInterval(ticker);
    for (const workload of workloads) workload.close();
    await Promise.all(servers.map((server) => server.stop()));
  };
  const keep = (server: LocalServer) => {
    servers.push(server);
    return server;
  };

  try {
    const web: LocalServer[] = [];
    while (web.length < 3) web.push(keep(await startMemcached(WEB_ARGS)));
    const fragments = keep(await startMemcached(FRAGMENTS_ARGS));
    const sessions = keep(await startRedis(SESSIONS_ARGS));
    const catalog = keep(await startMemcached(CATALOG_ARGS));
    const api = keep(await startRedis(API_ARGS));

    const hosts = await findAppHosts();
    workloads.push(
      memcachedWorkload({
        servers: web,
        hosts,
        namespaces: [...webNamespaces, ...drupalNamespaces()],
        readsPerSec: 1200,
        workers: 16,
        periodSec: 110,
      }),
      memcachedWorkload({
        servers: [fragments],
        hosts,
        namespaces: fragmentNamespaces,
        readsPerSec: 200,
        workers: 6,
        periodSec: 85,
      }),
      redisWorkload(sessions, hosts),
      stampede(web, hosts),
      previews(sessions, hosts.at(-1)),
      fullCache(memcachedStore(catalog, hosts[0]), ['detail:', 'listing:', 'brand:']),
      fullCache(redisStore(api, hosts[0]), ['offers:', 'similar:', 'delivery:']),
    );
    await Promise.all(workloads.map((workload) => workload.warm()));

    const startedAt = performance.now();
    ticker = setInterval(() => {
      for (const workload of workloads) workload.tick((performance.now() - startedAt) / 1000);
    }, 1000 / TICKS_PER_SEC);
    return { settings: settingsFor(web, { fragments, sessions, catalog, api }), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
