import { Fault } from '@/lib/model/fault';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { hashOf, hashText } from '@/lib/naming/hashes';
import { MOST_NODES } from './turnover-store';

const obstacleOf = ({ cache }: WatchedNode) => cache.sliceObstacle();
const isUp = ({ status }: WatchedNode) => status === 'up';

/** By a hash of their ids, so that the choice outlasts a restart, and other nodes' coming and going seldom changes it. */
function firstFew(nodes: WatchedNode[]): WatchedNode[] {
  const ranked = nodes.map((node) => ({ node, rank: hashText(hashOf, node.id) })).sort((a, b) => a.rank - b.rank);
  return ranked.slice(0, MOST_NODES).map(({ node }) => node);
}

/** The primaries to read. One that is down keeps its place, and what it has learned, unless all of them are down. */
export function chooseNodes(cluster: WatchedCluster, asked: boolean): WatchedNode[] {
  const able = cluster.primaries.filter((node) => {
    const obstacle = isUp(node) ? obstacleOf(node) : null;
    return !obstacle || (asked && obstacle.billed);
  });
  const chosen = firstFew(able);
  return chosen.some(isUp) || !able.some(isUp) ? chosen : firstFew(able.filter(isUp));
}

/** Why no primary that is up can be read, if so. A node that bills its commands is read only when somebody `asked`. */
export function refusalOf(cluster: WatchedCluster, asked: boolean): Fault | null {
  let reason: string | undefined;
  for (const node of cluster.primaries.filter(isUp)) {
    const obstacle = obstacleOf(node);
    if (!obstacle || (asked && obstacle.billed)) return null;
    reason ??= obstacle.reason;
  }
  if (cluster.nodes.some(isUp) && cluster.primaries.length === 0) reason = `Cluster ${cluster.id} has no primary to read.`;
  return reason ? new Fault('unsupported', reason) : null;
}
