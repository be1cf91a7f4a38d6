import type { ClusterSettings } from '@/lib/config/cluster-settings';
import type { Trial } from '@/lib/model/trial';
import { WatchedCluster } from './watched-cluster';

/** Finds a cluster's nodes, polls each once and disconnects. Never rejects. */
export async function tryCluster(settings: ClusterSettings): Promise<Trial> {
  const cluster = new WatchedCluster(settings, settings.timeout);
  try {
    await cluster.rediscover();
    await Promise.all(cluster.nodes.map((node) => node.poll()));
    const { engine, discovery, nodes } = cluster.view([]);
    return {
      ok: discovery.problem === null && nodes.length > 0 && nodes.every(({ status }) => status === 'up'),
      engine,
      discovery,
      nodes: nodes.map(({ id: _id, sampledAt: _at, metrics, ...node }) => ({
        ...node,
        latencyMs: metrics?.latencyMs ?? null,
      })),
    };
  } finally {
    cluster.close();
  }
}
