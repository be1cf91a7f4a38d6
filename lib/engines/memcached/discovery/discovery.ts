import { setTimeout as sleep } from 'node:timers/promises';
import { type Access, addressOf, nodeIdOf } from '@/lib/engines/endpoint';
import { asListed, type Discovery, type Seeds, type Topology } from '@/lib/engines/topology';
import { PATIENCE_MS, Seed } from './seed';

function topologyOf(seeds: Seed[]): Topology {
  const endpoints = seeds.flatMap(({ config, endpoint }) => config?.nodes ?? [endpoint]);
  const listed = asListed({ servers: [...new Map(endpoints.map((node) => [nodeIdOf(node), node])).values()] });
  const silent = seeds.find(({ config, isConfigEndpoint }) => isConfigEndpoint && !config);
  if (!silent && !seeds.some(({ config }) => config)) return listed;
  const gap = silent && `${addressOf(silent.endpoint)} has not yet listed the nodes of its cluster.`;
  return { ...listed, source: 'ElastiCache auto-discovery', gap };
}

/** Each listed server stands for itself, or for all the nodes of its ElastiCache cluster. */
export function createMemcachedDiscovery({ servers }: Seeds, access: Access): Discovery {
  const seeds = servers.map((endpoint) => new Seed(endpoint, access));
  let isFirst = true;
  return {
    async discover() {
      const unknown = seeds.filter(({ config, isPlain }) => !config && !isPlain).map((seed) => seed.refresh());
      const followed = seeds.filter(({ config }) => config).map((seed) => seed.refresh());
      // A seed that misses this round goes on being asked, and its answer joins a later one.
      const patience = async () => {
        if (isFirst) await Promise.race(unknown);
        await sleep(PATIENCE_MS, undefined, { ref: false });
      };
      await Promise.all([...followed, unknown.length > 0 && Promise.race([Promise.all(unknown), patience()])]);
      isFirst = false;
      return topologyOf(seeds);
    },
    close() {
      for (const seed of seeds) seed.close();
    },
  };
}
