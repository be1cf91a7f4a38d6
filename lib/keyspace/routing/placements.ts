import type { Job } from '@/lib/model/job';
import {
  type MisplacedQuery,
  type MisplacedReply,
  type MovesQuery,
  type MovesReply,
  type RoutingReply,
  type RoutingScheme,
  schemeOf,
} from '@/lib/model/routing';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { Snapshot } from '../scanning/snapshot';
import { coverageOf } from '../scanning/summaries';
import { fitSchemes } from './fit';
import { Homes } from './homes';
import { listMisplaced } from './misplaced';
import { countMoves } from './moves';
import { poolOf, requireScheme } from './pool';

type Scan = Pick<Job, 'state'>;

/** Compares the kept scans with where the application would put their keys. It asks no server anything. */
export class Placements {
  /** Two bytes a key, for the scheme that was asked about last. */
  private readonly homes = new WeakMap<Snapshot, Homes>();

  async fit(cluster: WatchedCluster, snapshot: Snapshot, scan: Scan): Promise<RoutingReply> {
    const [servers, configured] = [poolOf(cluster), schemeOf(cluster.settings.routing) ?? null];
    return { ...coverageOf(snapshot, scan), configured, servers, ...(await fitSchemes(snapshot.index, servers)) };
  }

  async misplaced(
    cluster: WatchedCluster,
    snapshot: Snapshot,
    scan: Scan,
    query: MisplacedQuery,
  ): Promise<MisplacedReply> {
    const homes = this.homesOf(cluster, snapshot, query.scheme);
    return { ...coverageOf(snapshot, scan), ...(await listMisplaced(homes, query)) };
  }

  async moves(cluster: WatchedCluster, snapshot: Snapshot, scan: Scan, query: MovesQuery): Promise<MovesReply> {
    const homes = this.homesOf(cluster, snapshot, query.scheme);
    return { ...coverageOf(snapshot, scan), ...(await countMoves(homes, query, cluster.settings.engine)) };
  }

  private homesOf(cluster: WatchedCluster, snapshot: Snapshot, asked: RoutingScheme | undefined): Homes {
    const [pool, scheme] = [poolOf(cluster), requireScheme(cluster, asked)];
    const kept = this.homes.get(snapshot);
    if (kept?.scheme === scheme && JSON.stringify(kept.pool) === JSON.stringify(pool)) return kept;
    const homes = new Homes(snapshot.index, scheme, pool);
    this.homes.set(snapshot, homes);
    return homes;
  }
}
