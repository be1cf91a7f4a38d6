import type { JobRun } from '@/lib/jobs/job-run';
import type { ScanRequest } from '@/lib/model/keys';
import { sumKnown } from '@/lib/model/metrics';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import type { Matcher } from '@/lib/naming/matcher';
import { REPEATED } from '../index/key-index';
import { requireWholeCluster } from '../targeting/targets';
import type { Snapshot } from './snapshot';

const TICK_EVERY_KEYS = 256;

export interface ScanWork {
  cluster: WatchedCluster;
  nodes: WatchedNode[];
  snapshot: Snapshot;
  request: ScanRequest;
  matcher: Matcher | undefined;
}

async function listNode(job: JobRun, work: ScanWork, { id, cache }: WatchedNode, tally: { count?: number }) {
  const { snapshot, request, matcher } = work;
  const { index } = snapshot;
  const [node, nameOnly] = [index.nodeIds.indexOf(id), !cache.listsFacts];
  let count = 0;
  try {
    await cache.listKeys({ db: request.db, prefix: matcher?.prefix, signal: job.signal }, (key) => {
      if (job.progress.done++ % TICK_EVERY_KEYS === 0) index.tick();
      if (matcher && !matcher.test(key.source, key.start, key.end)) return;
      if (index.add(key, node, nameOnly) !== REPEATED) count++;
    });
  } finally {
    tally.count = count;
  }
}

/** Lists every node at once. One whose listing has only names is then asked for sizes. */
export async function scanNodes(job: JobRun, work: ScanWork): Promise<void> {
  const { cluster, nodes, snapshot, request } = work;
  const { index, facts } = snapshot;
  const { layout } = cluster.topology;
  const { progress } = job;
  progress.step = 'names';
  progress.total = sumKnown(nodes.map(({ current }) => current?.metrics.items ?? null));
  let listing = nodes.length;
  const sized = () => {
    if (listing === 0 && index.unasked('bytes') > 0) progress.step = 'sizes';
    if (progress.step === 'sizes')
      Object.assign(progress, { done: index.rows - index.unasked('bytes'), total: index.rows });
    return !job.signal.aborted;
  };
  await job.onNodes(nodes, async (node, tally) => {
    await listNode(job, work, node, tally).finally(() => listing--);
    if (node.cache.listsFacts || !request.sizes) return;
    if (sized()) await facts.askNode(index.nodeIds.indexOf(node.id), 'bytes', sized);
    job.signal.throwIfAborted();
  });
  await requireWholeCluster(cluster, layout);
}
