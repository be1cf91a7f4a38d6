import { parseServerAddress } from '@/lib/config/server-address';
import { addressOf, type Endpoint, nodeIdOf } from '@/lib/engines/endpoint';
import type { EngineName } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import { type RoutingScheme, routedServersOf, schemeOf } from '@/lib/model/routing';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { HashedServer } from './schemes';

export interface PoolServer extends HashedServer {
  node: string;
}

const nameOf = (endpoint: Endpoint) => ('path' in endpoint ? endpoint.path : `${endpoint.host}:${endpoint.port}`);

/** A name is hashed as it is written, except that a bare host gets the port that a client would give it. */
export const hashedNameOf = (written: string, engine: EngineName) =>
  /^[\w.-]+$/.test(written) ? nameOf(parseServerAddress(written, engine)) : written;

/** The servers as the application lists them. One that is down stays in: leaving it out would move every key. */
export function poolOf(cluster: WatchedCluster): PoolServer[] {
  const { settings, topology, primaries, id } = cluster;
  if (topology.locate || topology.sharded || settings.sentinel) {
    const placer = topology.source ?? 'Sentinel';
    throw new Fault('unsupported', `${placer} decides where the keys of ${id} go, so routing does not apply to it.`);
  }
  if (primaries.length === 0) throw new Fault('unreachable', cluster.gap ?? `Cluster ${id} has no primary.`);
  const listed =
    routedServersOf(settings.routing) ??
    primaries.map(({ address }) => ({ address, name: undefined, weight: undefined }));
  return listed.map(({ address, name, weight }) => {
    const endpoint = parseServerAddress(address, settings.engine);
    const node = nodeIdOf(endpoint);
    if (!primaries.some((primary) => primary.id === node)) {
      throw new Fault(
        'conflict',
        `The routing of ${id} lists ${addressOf(endpoint)}, which is not one of its primaries.`,
      );
    }
    return {
      node,
      name: name ? hashedNameOf(name, settings.engine) : nameOf(endpoint),
      weight: weight ?? settings.weights?.[addressOf(endpoint)] ?? 1,
    };
  });
}

export function requireScheme(cluster: WatchedCluster, asked: RoutingScheme | undefined): RoutingScheme {
  const scheme = asked ?? schemeOf(cluster.settings.routing);
  if (scheme) return scheme;
  throw new Fault('bad-request', `Cluster ${cluster.id} has no routing in its settings. Name one as scheme.`);
}
