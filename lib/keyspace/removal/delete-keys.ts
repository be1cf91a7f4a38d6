import type { JobPlan } from '@/lib/jobs/job-run';
import { batchesOf } from '@/lib/model/batches';
import { type DeletionResult, SAMPLE_KEYS, type SelectionDeletion } from '@/lib/model/deletion';
import { Fault, isFault, problemOf } from '@/lib/model/fault';
import { clippedNameOf } from '@/lib/model/key-name';
import type { KeyQuery } from '@/lib/model/keys';
import { countOf } from '@/lib/model/units';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import type { Scans } from '../scanning/scans';
import { keyOf, nodesOf, requireConfirmation, requireDatabase } from '../targeting/targets';
import { deleteOnNode } from './delete-on-node';

const BATCH = 1000;

/** Deletes a key wherever it is. A node that could not be asked may still hold it, so that is a failure. */
export async function deleteKey(cluster: WatchedCluster, scans: Scans, query: KeyQuery): Promise<{ deleted: number }> {
  const key = keyOf(query);
  requireDatabase(cluster, query.db);
  const nodes = nodesOf(cluster, key, query.node);
  let deleted = 0;
  const onDeleted = (_: WatchedNode, count: number) => {
    deleted += count;
  };
  const answers = await Promise.allSettled(
    nodes.map((node) => deleteOnNode(node, [key], { cluster, scans, db: query.db, onDeleted })),
  );
  const failures = answers.filter((answer) => answer.status === 'rejected').map(({ reason }): unknown => reason);
  const [failure] = failures;
  if (failures.length === 0) return { deleted };
  if (failures.length === nodes.length) throw failure;
  throw new Fault(
    isFault(failure) ? failure.code : 'internal',
    `Deleted on ${countOf(deleted, 'node')}, but ${countOf(failures.length, 'node')} may still hold the key. ${problemOf(failure).message}`,
  );
}

export function deleteSelection(cluster: WatchedCluster, scans: Scans, request: SelectionDeletion): JobPlan {
  requireConfirmation(cluster, request.confirm);
  requireDatabase(cluster, request.db);
  const keysByNode = new Map<WatchedNode, Buffer[]>();
  for (const selected of request.keys) {
    const key = keyOf(selected);
    for (const node of nodesOf(cluster, key, selected.node)) {
      if (!keysByNode.get(node)?.push(key)) keysByNode.set(node, [key]);
    }
  }
  const sample = request.keys.slice(0, SAMPLE_KEYS).map((selected) => clippedNameOf(keyOf(selected)));
  const result: DeletionResult = { matched: request.keys.length, deleted: 0, bytes: null, sample };
  return {
    kind: 'deletion',
    cluster: cluster.id,
    needs: 'inspector',
    result: () => ({ ...result }),
    run: async (job) => {
      job.progress.total = [...keysByNode.values()].reduce((sum, keys) => sum + keys.length, 0);
      const onDeleted = (holder: WatchedNode, count: number) => {
        job.addCount(holder.id, count);
        result.deleted += count;
      };
      await job.onNodes([...keysByNode.keys()], async (node) => {
        for (const batch of batchesOf(keysByNode.get(node) ?? [], BATCH)) {
          job.signal.throwIfAborted();
          await deleteOnNode(node, batch, { cluster, scans, db: request.db, onDeleted });
          job.progress.done += batch.length;
        }
      });
    },
  };
}
