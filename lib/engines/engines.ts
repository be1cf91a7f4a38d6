import type { EngineName } from '@/lib/model/cluster';
import type { CacheNode } from './cache-node';
import type { Access, Endpoint } from './endpoint';
import { createMemcachedDiscovery } from './memcached/discovery';
import { createMemcachedNode } from './memcached/node';
import { createRedisDiscovery } from './redis/discovery';
import { createRedisNode } from './redis/node';
import type { Discovery, Seeds } from './topology';

export interface Engine {
  createNode(endpoint: Endpoint, access: Access): CacheNode;
  createDiscovery(seeds: Seeds, access: Access): Discovery;
}

export const engines: Record<EngineName, Engine> = {
  memcached: { createNode: createMemcachedNode, createDiscovery: createMemcachedDiscovery },
  redis: { createNode: createRedisNode, createDiscovery: createRedisDiscovery },
};
