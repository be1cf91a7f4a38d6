import type { KeyFacts } from '@/lib/engines/cache-node';
import type { JobRun } from '@/lib/jobs/job-run';
import type { Jobs } from '@/lib/jobs/jobs';
import { Fault } from '@/lib/model/fault';
import type { Job } from '@/lib/model/job';
import type { ScanRequest } from '@/lib/model/keys';
import { sumKnown } from '@/lib/model/metrics';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { matcherOf } from './matcher';
import { scanNode } from './scan-node';
import { Snapshot } from './snapshot';
import { databaseOf, requireDatabase, requireWholeCluster } from './targets';

const KEEP_UNUSED_MS = 15 * 60_000;
const MAX_KEPT = 8;

interface Scan {
  job: JobRun;
  /** Scans with the same signature list the same keys. */
  signature: string;
  snapshot: Snapshot;
  expiry: NodeJS.Timeout;
}

/** The scans that are running or kept. Viewers share them. */
export class Scans {
  private readonly kept = new Map<string, Scan>();

  constructor(
    private readonly jobs: Jobs,
    private readonly budgetBytes: () => number,
  ) {}

  start(cluster: WatchedCluster, request: ScanRequest): Job {
    requireDatabase(cluster, request.db);
    const db = databaseOf(cluster, request.db);
    const signature = JSON.stringify([cluster.id, db, request.match, request.sizes]);
    const twin = [...this.kept.values()].findLast((scan) => scan.signature === signature)?.job;
    const worthReusing = twin?.state !== 'cancelled' && twin?.view().nodes.some(({ ok }) => ok);
    if (twin && (twin.state === 'running' || (request.reuse && worthReusing))) return twin.view();

    const nodes = cluster.primaries;
    const { layout } = cluster.topology;
    const matcher = request.match && matcherOf(request.match);
    const snapshot = new Snapshot(
      cluster.id,
      db,
      nodes.map(({ id }) => id),
    );
    const { index } = snapshot;
    const started = this.jobs.start({
      kind: 'scan',
      cluster: cluster.id,
      needs: 'inspector',
      result: () => ({ keys: index.rows }),
      run: async (job) => {
        job.progress.total = sumKnown(nodes.map(({ current }) => current?.metrics.items ?? null));
        await job.onNodes(nodes, (node, tally) => scanNode(node, { job, index, request, matcher }, tally));
        await requireWholeCluster(cluster, layout);
      },
    });
    const expiry = setTimeout(() => this.drop(started.id), KEEP_UNUSED_MS).unref();
    this.kept.set(started.id, { job: this.jobs.get(started.id), signature, snapshot, expiry });
    for (const id of [...this.kept.keys()].slice(0, -MAX_KEPT)) this.drop(id);
    return started;
  }

  private drop(id: string): void {
    const scan = this.kept.get(id);
    clearTimeout(scan?.expiry);
    scan?.job.cancel();
    this.kept.delete(id);
  }

  /** A cluster whose settings changed may be other servers now. */
  forget(cluster: WatchedCluster): void {
    for (const [id, { snapshot }] of this.kept) if (snapshot.cluster === cluster.id) this.drop(id);
  }

  snapshot(id: string): Snapshot {
    const scan = this.kept.get(id);
    if (!scan) throw new Fault('not-found', 'This scan has expired. Scan again.');
    scan.expiry.refresh();
    return scan.snapshot;
  }

  private indexesOf(cluster: WatchedCluster, db: number | undefined) {
    return [...this.kept.values()]
      .map(({ snapshot }) => snapshot)
      .filter((snapshot) => snapshot.cluster === cluster.id && (db === undefined || snapshot.db === db))
      .map(({ index }) => index);
  }

  noteDeleted(cluster: WatchedCluster, node: string, db: number | undefined, keys: Buffer[]): void {
    for (const index of this.indexesOf(cluster, databaseOf(cluster, db))) {
      // Where a key has one home, it may have been listed under an earlier one.
      for (const listedOn of cluster.topology.locate ? index.nodeIds : [node]) {
        for (const key of keys) {
          const row = index.rowOf(key, listedOn);
          if (row >= 0) index.delete(row);
        }
      }
    }
  }

  noteWritten(cluster: WatchedCluster, node: string, db: number | undefined, key: Buffer, facts: KeyFacts): void {
    for (const index of this.indexesOf(cluster, databaseOf(cluster, db))) {
      const row = index.rowOf(key, node);
      if (row >= 0) index.describe(row, facts);
    }
  }

  /** Without `db`, every database was flushed. */
  noteFlushed(cluster: WatchedCluster, node: string, db: number | undefined): void {
    for (const index of this.indexesOf(cluster, db)) index.deleteNode(node);
  }
}
