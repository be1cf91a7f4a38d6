import { Capabilities, type Cluster } from '@/lib/model/cluster';
import { type Metrics, unknownMetrics } from '@/lib/model/metrics';

const capabilities = Capabilities.parse(
  Object.fromEntries(Capabilities.keyof().options.map((name) => [name, { available: true }])),
);

/** The cluster `web` as a round reports it. null is a node that is down. The totals are those of the first node. */
export function clusterAt(time: number, nodes: Record<string, Partial<Metrics> | null>): Cluster {
  const views = Object.entries(nodes).map(([id, metrics]): Cluster['nodes'][number] => ({
    id,
    address: id,
    status: metrics ? 'up' : 'down',
    error: null,
    role: 'primary',
    product: 'memcached',
    version: null,
    sampledAt: metrics && time,
    metrics: metrics && { ...unknownMetrics, ...metrics },
    capabilities,
  }));
  const up = views.filter(({ metrics }) => metrics).length;
  return {
    id: 'web',
    engine: 'memcached',
    readOnly: false,
    health: 'healthy',
    discovery: { source: null, problem: null },
    totals: views[0]?.metrics ?? unknownMetrics,
    coverage: { nodes: views.length, up, down: views.length - up, counted: up },
    nodes: views,
  };
}
