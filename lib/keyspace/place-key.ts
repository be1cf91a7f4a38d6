import { Fault, isFault } from '@/lib/model/fault';
import type { KeyQuery } from '@/lib/model/keys';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { nodesOf, requireDatabase } from './targets';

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

/** Where a key that no node holds is to be stored. A guess would put it where the application never looks. */
export function homeOfNewKey(cluster: WatchedCluster, key: Buffer, named: string | undefined): WatchedNode {
  const candidates = nodesOf(cluster, key, named);
  const [first] = candidates;
  if (first && (candidates.length === 1 || cluster.topology.locate)) return first;
  throw new Fault(
    'bad-request',
    `The key is new, and only the application knows which node it belongs on. Name one as node: ${idsOf(candidates)}.`,
  );
}
