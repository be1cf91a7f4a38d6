import type { EngineName } from '@/lib/model/cluster';
import type { CacheNode } from './cache-node';
import type { Access, Endpoint } from './endpoint';
import { createAnyProtocolNode } from './memcached/any-protocol';
import { createMemcachedDiscovery } from './memcached/discovery/discovery';
import { createRedisDiscovery } from './redis/discovery';
import { createRedisNode } from './redis/node';
import type { Discovery, Seeds } from './topology';

export interface Engine {
  createNode(endpoint: Endpoint, access: Access): CacheNode;
  createDiscovery(seeds: Seeds, access: Access): Discovery;
}

export const engines: Record<EngineName, Engine> = {
  memcached: { createNode: createAnyProtocolNode, createDiscovery: createMemcachedDiscovery },
  redis: { createNode: createRedisNode, createDiscovery: createRedisDiscovery },
};
