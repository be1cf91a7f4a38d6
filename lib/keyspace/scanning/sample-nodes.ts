import type { ListedKey } from '@/lib/engines/cache-node';
import type { JobRun } from '@/lib/jobs/job-run';
import { pacer } from '@/lib/jobs/pacer';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { hashOf } from '@/lib/naming/hashes';
import { requireWholeCluster } from '../targeting/targets';
import type { ScanWork } from './scan-node';

const KEYS_PER_NODE = 10_000;
/** Many nodes share this, so that a sample stays quick. */
const KEYS_IN_ALL = 50_000;

export const sampleKeysPerNode = (nodes: WatchedNode[]): number =>
  Math.min(KEYS_PER_NODE, Math.ceil(KEYS_IN_ALL / nodes.length));

/** Why no node can be sampled, or null if one might. A node that cannot, among others, says so through the job. */
export function whyNoSample(nodes: WatchedNode[]): string | null {
  const reasons = nodes.map(({ cache }) => cache.sliceRefusal());
  return reasons.includes(null) ? null : [...new Set(reasons)].join(' ');
}

/**
 * Reads a slice of every node. Their shares differ, so each is thinned to the smallest: then every key of the cluster
 * has the same chance to be in the sample, and one factor scales any count.
 */
export async function sampleNodes(job: JobRun, { cluster, nodes, snapshot, matcher }: ScanWork): Promise<void> {
  const { index, db } = snapshot;
  const { layout } = cluster.topology;
  const request = { keys: sampleKeysPerNode(nodes), db, signal: job.signal };
  const slices: { id: string; share: number; keys: ListedKey[] }[] = [];
  await job.onNodes(nodes, async ({ id, cache }) => {
    const keys: ListedKey[] = [];
    const { share } = await cache.readSlice(request, (key) => {
      job.progress.done++;
      const { source, start, end } = key;
      if (matcher && !matcher.test(source, start, end)) return;
      keys.push({ ...key, source: Buffer.from(source.subarray(start, end)), start: 0, end: end - start });
    });
    slices.push({ id, share, keys });
  });
  if (slices.length === 0) return;
  const least = Math.min(...slices.map(({ share }) => share));
  snapshot.share = least;
  const pause = pacer();
  for (const { id, share, keys } of slices) {
    const [node, before] = [index.nodeIds.indexOf(id), index.rows];
    index.tick();
    for (const key of keys) {
      if ((hashOf(key.source, 0, key.end) >>> 0) / 2 ** 32 >= least / share) continue;
      const untyped = key.type === null;
      const row = index.add(key, node, untyped);
      // Leaves only the type to be asked for.
      if (untyped && row >= 0) index.describe(row, key, ['bytes', 'ttl', 'idle']);
    }
    job.addCount(id, index.rows - before);
    await pause();
  }
  await requireWholeCluster(cluster, layout);
}
