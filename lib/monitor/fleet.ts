import { isDeepStrictEqual } from 'node:util';
import type { ClusterSettings } from '@/lib/config/cluster-settings';
import { Fault } from '@/lib/model/fault';
import { WatchedCluster } from './watched-cluster';

/** Every cluster that is being watched. */
export class Fleet {
  clusters: WatchedCluster[] = [];

  constructor(private readonly onRetired: (cluster: WatchedCluster) => void) {}

  /** A cluster whose settings are unchanged keeps its connections and its figures. */
  apply(wanted: ClusterSettings[], pollMs: number): void {
    const before = this.clusters;
    this.clusters = wanted.map(
      (settings) =>
        before.find((cluster) => cluster.pollMs === pollMs && isDeepStrictEqual(cluster.settings, settings)) ??
        new WatchedCluster(settings, pollMs),
    );
    for (const cluster of before.filter((old) => !this.clusters.includes(old))) {
      this.onRetired(cluster);
      cluster.close();
    }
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
