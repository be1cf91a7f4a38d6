import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { hashOf, hashText } from '@/lib/naming/hashes';
import { MOST_NODES } from './turnover-store';

const isUp = ({ status }: WatchedNode) => status === 'up';

/** By a hash of their ids, so that the choice outlasts a restart, and other nodes' coming and going seldom changes it. */
function firstFew(nodes: WatchedNode[]): WatchedNode[] {
  const ranked = nodes.map((node) => ({ node, rank: hashText(hashOf, node.id) })).sort((a, b) => a.rank - b.rank);
  return ranked.slice(0, MOST_NODES).map(({ node }) => node);
}

/** The primaries to read. One that is down keeps its place, and what it has learned, unless all of them are down. */
export function chooseNodes(cluster: WatchedCluster): WatchedNode[] {
  const able = cluster.primaries.filter((node) => !isUp(node) || !node.cache.sliceRefusal());
  const chosen = firstFew(able);
  return chosen.some(isUp) || !able.some(isUp) ? chosen : firstFew(able.filter(isUp));
}

/** Why none of the nodes that are up can be read, if so. */
export function refusalOf({ id, nodes, primaries }: WatchedCluster): string | null {
  const up = (primaries.length ? primaries : nodes).filter(isUp);
  const refusal = up[0]?.cache.sliceRefusal() ?? null;
  if (primaries.length) return up.every(({ cache }) => cache.sliceRefusal()) ? refusal : null;
  return up.length
    ? (refusal ?? `A census reads primaries, and ${id} lists none. Add its primary to the servers.`)
    : null;
}
