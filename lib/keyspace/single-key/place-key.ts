import { Fault, isFault } from '@/lib/model/fault';
import type { KeyQuery } from '@/lib/model/keys';
import { schemeOf } from '@/lib/model/routing';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { locatorOf } from '../routing/locate';
import { nodesOf, requireDatabase } from '../targeting/targets';

export const noSuchKey = () => new Fault('not-found', 'There is no such key. It may have expired or been evicted.');

const idsOf = (nodes: WatchedNode[]) => nodes.map(({ id }) => id).join(', ');

/** The one node that holds a key, or null. A node that is not heard may hold it too, so that is a failure. */
export async function holderOf(cluster: WatchedCluster, key: Buffer, { node: named, db }: KeyQuery) {
  requireDatabase(cluster, db);
  const candidates = nodesOf(cluster, key, named);
  const answers = await Promise.all(
    candidates.map(async (node) => {
      const [facts] = await node.cache.describeKeys([key], { db, facts: ['type'] });
      return facts ? [{ node, type: facts.type }] : [];
    }),
  ).catch((error: unknown) => {
    if (candidates.length === 1 || !isFault(error)) throw error;
    throw new Fault(error.code, `Not every node could be asked for the key; name one as node. ${error.message}`);
  });
  const holders = answers.flat();
  if (holders.length < 2 || cluster.topology.locate) return holders[0] ?? null;
  const ids = idsOf(holders.map(({ node }) => node));
  throw new Fault('bad-request', `The key is on ${holders.length} nodes. Name one as node: ${ids}.`);
}

/**
 * Tells where keys belong, as far as that is known: the servers decide, or there is one node, or the settings name the
 * application's scheme. A guess would put a key where the application never looks.
 */
function homeFinderOf(cluster: WatchedCluster): (key: Buffer) => WatchedNode | undefined {
  const scheme = schemeOf(cluster.settings.routing);
  let locate: ((key: Buffer) => string) | undefined;
  return (key) => {
    const holders = cluster.holdersOf(key);
    if (cluster.topology.locate || holders.length === 1) return holders[0];
    if (!scheme) return undefined;
    locate ??= locatorOf(cluster, scheme);
    return cluster.node(locate(key));
  };
}

/** Where a key that no node holds is to be stored. */
export function homeOfNewKey(cluster: WatchedCluster, key: Buffer, named: string | undefined): WatchedNode {
  const home = named === undefined ? homeFinderOf(cluster)(key) : nodesOf(cluster, key, named)[0];
  if (home) return home;
  throw new Fault(
    'bad-request',
    `The key is new, and only the application knows which node it belongs on. Name one as node: ${idsOf(cluster.primaries)}.`,
  );
}

/** Where a key is renamed or copied to. If its home is not known, a key that has the name already shows it. */
export async function homeOfNewName(cluster: WatchedCluster, key: Buffer, { node, db }: KeyQuery) {
  const isOpen = node === undefined && !homeFinderOf(cluster)(key);
  const holder = isOpen ? await holderOf(cluster, key, { db }) : null;
  return holder?.node ?? homeOfNewKey(cluster, key, node);
}

/** Places imported keys. One whose home is not known goes back to the node that it came from, or else to `chosen`. */
export function importPlacerOf(cluster: WatchedCluster, chosen: WatchedNode | undefined) {
  const homeOf = homeFinderOf(cluster);
  return (key: Buffer, origin: string | undefined) =>
    homeOf(key) ?? cluster.primaries.find(({ id }) => id === origin) ?? chosen;
}
