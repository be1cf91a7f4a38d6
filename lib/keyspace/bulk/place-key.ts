import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';

/**
 * The node that an imported key goes to. In a pool only the application knows, so it is the node that the key came
 * from, or else the chosen one.
 */
export function placeKey(
  cluster: WatchedCluster,
  key: Buffer,
  origin: string | undefined,
  chosen: WatchedNode | undefined,
): WatchedNode | undefined {
  const holders = cluster.holdersOf(key);
  if (cluster.topology.locate || holders.length === 1) return holders[0];
  return holders.find(({ id }) => id === origin) ?? chosen;
}
