import type { EngineName } from '@/lib/model/cluster';
import type { CacheNode } from './cache-node';
import type { Access, Endpoint } from './endpoint';
import { createMemcachedNode } from './memcached/node';
import { createRedisNode } from './redis/node';

const engines: Record<EngineName, (endpoint: Endpoint, access: Access) => CacheNode> = {
  memcached: createMemcachedNode,
  redis: createRedisNode,
};

export const createNode = (engine: EngineName, endpoint: Endpoint, access: Access): CacheNode =>
  engines[engine](endpoint, access);
