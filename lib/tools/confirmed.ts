import type { CacheNode } from '@/lib/engines/cache-node';
import { requireConfirmation } from '@/lib/keyspace/targeting/targets';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';

/** A handler that makes a change to a node once it is confirmed. Pages then read the node afresh. */
export const confirmed =
  <Body extends { confirm?: string }, Reply>(change: (cache: CacheNode, body: Body) => Promise<Reply>) =>
  async ({ cluster, node, body }: { cluster: WatchedCluster; node: WatchedNode; body: Body }): Promise<Reply> => {
    requireConfirmation(cluster, body.confirm);
    try {
      return await change(node.cache, body);
    } finally {
      node.shared.forget();
    }
  };
