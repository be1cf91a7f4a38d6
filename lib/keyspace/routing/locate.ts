import { type PlacementQuery, type PlacementReply, type RoutingScheme, schemeOf } from '@/lib/model/routing';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { keyOf } from '../targeting/targets';
import { type PoolServer, poolOf } from './pool';
import { routerOf } from './schemes';

/** Gives the id of the node that the application's client would choose. Make one for many keys: it builds a ring. */
export function locatorOf(cluster: WatchedCluster, scheme: RoutingScheme): (key: Buffer) => string {
  const pool = poolOf(cluster);
  const router = routerOf(scheme, pool);
  return (key) => (pool[router(key, 0, key.length)] as PoolServer).node;
}

export function placementOf(cluster: WatchedCluster, query: PlacementQuery): PlacementReply {
  const [key, scheme = null] = [keyOf(query), query.scheme ?? schemeOf(cluster.settings.routing)];
  return { scheme, node: scheme && locatorOf(cluster, scheme)(key) };
}
