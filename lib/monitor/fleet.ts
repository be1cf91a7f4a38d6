import type { Settings } from '@/lib/config/settings';
import { Fault } from '@/lib/model/fault';
import { WatchedCluster } from './watched-cluster';

/** Every cluster that is being watched. */
export class Fleet {
  readonly clusters: WatchedCluster[];

  constructor({ clusters, poll, readOnly }: Pick<Settings, 'clusters' | 'poll' | 'readOnly'>) {
    this.clusters = clusters.map((cluster) => new WatchedCluster(cluster, poll, readOnly || cluster.readOnly));
  }

  cluster(id: string): WatchedCluster {
    const cluster = this.clusters.find((candidate) => candidate.id === id);
    if (!cluster) throw new Fault('not-found', `There is no cluster "${id}".`);
    return cluster;
  }

  close(): void {
    for (const cluster of this.clusters) cluster.close();
  }
}
