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

export const nodesOf = (cluster: WatchedCluster, key: Buffer, node: string | undefined): WatchedNode[] =>
  node === undefined ? cluster.holdersOf(key) : [cluster.node(node)];

/** Call it after work on every primary: with keys out of their reach, the work is not done. */
export function requireWholeCluster({ gap, primaries, id }: WatchedCluster): void {
  if (gap || primaries.length === 0) throw new Fault('unreachable', gap ?? `Cluster ${id} has no primary.`);
}

export function requireConfirmation(cluster: WatchedCluster, confirm: string | undefined): void {
  if (confirm === cluster.id) return;
  throw new Fault(
    'not-confirmed',
    `Nothing was changed. To confirm, give the cluster's id, "${cluster.id}", as confirm.`,
  );
}
