import { type KeyOutcome, movedToOf, outcomesOf } from '@/lib/engines/key-outcomes';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import type { Scans } from '../scanning/scans';
import { redirectTarget } from '../targeting/targets';

export interface Deletion {
  cluster: WatchedCluster;
  scans: Scans;
  db: number | undefined;
  /** Called for the node that really held the keys, and also when others of the batch failed. */
  onDeleted(node: WatchedNode, count: number): void;
}

/** Deletes keys on a node, and follows those that it says have moved. */
export async function deleteOnNode(node: WatchedNode, keys: Buffer[], deletion: Deletion, hops = 0): Promise<void> {
  const { cluster, scans, db } = deletion;
  let failure: unknown;
  const outcomes: KeyOutcome[] = await node.cache.deleteKeys(keys, { db }).catch((error: unknown) => {
    failure = error;
    return outcomesOf(error);
  });
  const gone = keys.filter((_, at) => typeof outcomes[at] === 'boolean');
  scans.noteDeleted(cluster, node.id, db, gone);
  deletion.onDeleted(node, outcomes.filter((outcome) => outcome === true).length);
  if (keys.some((_, at) => (outcomes[at] ?? null) === null)) throw failure;

  for (const movedTo of new Set(outcomes.flatMap((outcome) => movedToOf(outcome) ?? []))) {
    const moved = keys.filter((_, at) => movedToOf(outcomes[at]) === movedTo);
    await deleteOnNode(await redirectTarget(cluster, movedTo, hops), moved, deletion, hops + 1);
  }
}
