import { Fault } from '@/lib/model/fault';
import type { KeyQuery } from '@/lib/model/keys';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';

/** Turns what a request names into the key, database and nodes that it means. */

export function keyOf({ name, id }: Pick<KeyQuery, 'name' | 'id'>): Buffer {
  if (id !== undefined && name === undefined) return Buffer.from(id, 'base64url');
  if (name !== undefined && id === undefined) return Buffer.from(name);
  throw new Fault('bad-request', 'Name the key by either name or id.');
}

export const databaseOf = (cluster: WatchedCluster, db: number | undefined): number => db ?? cluster.settings.db ?? 0;

export function requireDatabase(cluster: WatchedCluster, requested: number | undefined): void {
  const db = databaseOf(cluster, requested);
  if (db === 0 || !cluster.topology.singleDatabase) return;
  throw new Fault('bad-request', `${cluster.topology.source} has only database 0, so there is no database ${db}.`);
}

/** Where the servers place keys, a key has one home, and a node named from an older listing may no longer be it. */
export function nodesOf(cluster: WatchedCluster, key: Buffer, node: string | undefined): WatchedNode[] {
  const named = node === undefined ? undefined : cluster.node(node);
  return named && !cluster.topology.locate ? [named] : cluster.holdersOf(key);
}

const MAX_REDIRECTS = 4;

export async function redirectTarget(cluster: WatchedCluster, name: string, hops: number): Promise<WatchedNode> {
  if (hops < MAX_REDIRECTS) return cluster.nodeNamed(name);
  throw new Fault('busy', `The nodes of ${cluster.id} disagree about where a key belongs. Try again shortly.`);
}

/**
 * Call it after work on every primary, with the layout from before: with keys out of their reach, or changing hands
 * meanwhile, the work is not done.
 */
export async function requireWholeCluster(cluster: WatchedCluster, layoutBefore: string | undefined): Promise<void> {
  if (layoutBefore !== undefined) await cluster.rediscover();
  const { gap, primaries, id, topology } = cluster;
  if (gap || primaries.length === 0) throw new Fault('unreachable', gap ?? `Cluster ${id} has no primary.`);
  if (topology.layout === layoutBefore) return;
  throw new Fault('conflict', 'Keys moved between nodes meanwhile, so some may have been missed. Run it again.');
}

export function requireConfirmation(cluster: WatchedCluster, confirm: string | undefined): void {
  if (confirm === cluster.id) return;
  throw new Fault(
    'not-confirmed',
    `Nothing was changed. To confirm, give the cluster's id, "${cluster.id}", as confirm.`,
  );
}
