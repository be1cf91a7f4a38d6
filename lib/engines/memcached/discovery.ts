import type { Access } from '@/lib/engines/endpoint';
import { asListed, type Discovery, type Seeds } from '@/lib/engines/topology';

export function createMemcachedDiscovery(seeds: Seeds, _access: Access): Discovery {
  return { discover: async () => asListed(seeds), close() {} };
}
