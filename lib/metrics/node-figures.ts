import type { EngineName } from '@/lib/model/cluster';
import { type Exposition, labelsOf } from '@/lib/model/exposition';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { type Exporter, numberOf } from './exporter';
import { memcachedExporter } from './memcached-exporter';
import { redisExporter } from './redis-exporter';

const exporters: Record<EngineName, Exporter> = { memcached: memcachedExporter, redis: redisExporter };

/** What each node said at its last poll. One that is still to be polled is neither up nor down. */
export function exposeNodes(page: Exposition, cluster: WatchedCluster): void {
  const { up, copies, derive } = exporters[cluster.settings.engine];
  for (const { id, status, current } of cluster.nodes) {
    if (status === 'pending') continue;
    const labels = labelsOf({ cluster: cluster.id, node: id });
    page.add(up, labels, Number(status === 'up'));
    if (!current) continue;
    for (const [family, stat] of copies) page.add(family, labels, numberOf(current.reading.stats[stat]));
    derive(page, labels, current.reading);
  }
}
