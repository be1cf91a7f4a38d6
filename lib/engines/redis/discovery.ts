import type { Access } from '@/lib/engines/endpoint';
import type { Discovery, Seeds } from '@/lib/engines/topology';
import { ClusterDiscovery } from './topology/cluster-discovery';
import { createSentinelDiscovery } from './topology/sentinel-discovery';

export function createRedisDiscovery(seeds: Seeds, access: Access): Discovery {
  return seeds.sentinel
    ? createSentinelDiscovery(seeds.servers, seeds.sentinel, access)
    : new ClusterDiscovery(seeds, access);
}
