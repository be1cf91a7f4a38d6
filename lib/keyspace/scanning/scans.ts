import type { KeyFacts } from '@/lib/engines/cache-node';
import type { JobRun } from '@/lib/jobs/job-run';
import type { Jobs } from '@/lib/jobs/jobs';
import { Fault } from '@/lib/model/fault';
import type { Job } from '@/lib/model/job';
import type { ScanRequest } from '@/lib/model/keys';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { hashOf } from '@/lib/naming/hashes';
import { type Matcher, matcherOf } from '@/lib/naming/matcher';
import { databaseOf, requireDatabase } from '../targeting/targets';
import { type ScanKind, scanPlan } from './scan-plan';
import { Snapshot } from './snapshot';

const KEEP_UNUSED_MS = 15 * 60_000;
/** Of each kind, so that cheap samples never push out a scan. */
const MAX_KEPT = 8;
const SAMPLE_REUSE_MS = 60_000;

interface Scan {
  job: JobRun;
  /** Scans with the same signature list the same keys. */
  signature: string;
  snapshot: Snapshot;
  matcher: Matcher | undefined;
  usedAt: number;
  expiry: NodeJS.Timeout;
}

const signatureOf = (cluster: WatchedCluster, { db, match, sizes }: ScanRequest, kind: ScanKind) =>
  JSON.stringify([kind, cluster.id, databaseOf(cluster, db), match, sizes]);

/** The scans and samples that are running or kept. Viewers share them. */
export class Scans {
  private readonly kept = new Map<string, Scan>();

  constructor(
    private readonly jobs: Jobs,
    private readonly budgetBytes: () => number,
  ) {}

  /** The running or kept job that answers a request, if there is one. */
  joinable(cluster: WatchedCluster, request: ScanRequest, kind: ScanKind): Job | undefined {
    const signature = signatureOf(cluster, request, kind);
    const twin = [...this.kept.values()].findLast((scan) => scan.signature === signature)?.job;
    if (!twin) return undefined;
    const stale = kind === 'sample' && Date.now() - twin.startedAt > SAMPLE_REUSE_MS;
    const worthReusing = !stale && twin.state !== 'cancelled' && twin.view().nodes.some(({ ok }) => ok);
    return twin.state === 'running' || (request.reuse && worthReusing) ? twin.view() : undefined;
  }

  start(cluster: WatchedCluster, request: ScanRequest, kind: ScanKind = 'scan'): Job {
    requireDatabase(cluster, request.db);
    const twin = this.joinable(cluster, request, kind);
    if (twin) return twin;

    const [db, signature] = [databaseOf(cluster, request.db), signatureOf(cluster, request, kind)];
    const nodes = cluster.primaries;
    const matcher = request.match && matcherOf(request.match);
    const snapshot = new Snapshot(
      cluster.id,
      db,
      nodes.map(({ id }) => id),
      {
        sources: nodes.map(({ cache }) => cache),
        completePages: request.sizes,
        mayGrowBy: (bytes) => this.makeRoom(bytes, snapshot),
      },
    );
    if (kind === 'sample') snapshot.share = null;
    const started = this.jobs.start(scanPlan(kind, { cluster, nodes, snapshot, request, matcher }, cluster.id));
    const job = this.jobs.get(started.id);
    const expiry = setTimeout(() => this.drop(job.id), KEEP_UNUSED_MS).unref();
    this.kept.set(job.id, { job, signature, snapshot, matcher, expiry, usedAt: performance.now() });
    const alike = (scan: Scan) => scan.job.plan.kind === kind;
    const over = Math.max(0, [...this.kept.values()].filter(alike).length - MAX_KEPT);
    for (const old of this.ended().filter(alike).slice(0, over)) this.drop(old.job.id);
    return started;
  }

  /** Those that have gone unused for longest come first. */
  private ended(): Scan[] {
    return [...this.kept.values()].filter(({ job }) => job.state !== 'running').sort((a, b) => a.usedAt - b.usedAt);
  }

  /** Drops old snapshots until `bytes` more fit in the budget. It drops none if even that would not be enough. */
  private makeRoom(bytes: number, asking: Snapshot): boolean {
    const heldBy = (scans: Scan[]) => scans.reduce((sum, { snapshot }) => sum + snapshot.index.heldBytes, 0);
    const spare = this.ended().filter(({ snapshot }) => snapshot !== asking);
    let over = heldBy([...this.kept.values()]) + bytes - this.budgetBytes();
    if (over > heldBy(spare)) return false;
    for (const { job, snapshot } of spare) {
      if (over <= 0) break;
      over -= snapshot.index.heldBytes;
      this.drop(job.id);
    }
    return true;
  }

  private drop(id: string): void {
    const scan = this.kept.get(id);
    clearTimeout(scan?.expiry);
    scan?.job.cancel();
    scan?.snapshot.facts.close();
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
    scan.usedAt = performance.now();
    return scan.snapshot;
  }

  private scansOf(cluster: WatchedCluster, db: number | undefined): Scan[] {
    return [...this.kept.values()].filter(
      ({ snapshot }) => snapshot.cluster === cluster.id && (db === undefined || snapshot.db === db),
    );
  }

  private indexesOf(cluster: WatchedCluster, db: number | undefined) {
    return this.scansOf(cluster, db).map(({ snapshot }) => snapshot.index);
  }

  noteDeleted(cluster: WatchedCluster, node: string, db: number | undefined, keys: Buffer[]): void {
    const hashes = keys.map((key) => hashOf(key, 0, key.length));
    for (const index of this.indexesOf(cluster, databaseOf(cluster, db))) {
      // Where a key has one home, it may have been listed under an earlier one.
      for (const listedOn of cluster.topology.locate ? index.nodeIds : [node]) {
        for (const [at, key] of keys.entries()) {
          const row = index.rowOf(key, listedOn, hashes[at]);
          if (row >= 0) index.delete(row);
        }
      }
    }
  }

  /** Shows a key that was edited or created here in the kept scans that cover it. */
  noteWritten(cluster: WatchedCluster, node: string, db: number | undefined, key: Buffer, facts: KeyFacts): void {
    for (const { snapshot, matcher } of this.scansOf(cluster, databaseOf(cluster, db))) {
      // In a sample, one more key would stand for thousands.
      if (snapshot.share !== 1 && snapshot.index.rowOf(key, node) < 0) continue;
      if (!matcher || matcher.test(key, 0, key.length)) snapshot.index.put(key, node, facts);
    }
  }

  /** Without `db`, every database was flushed. */
  noteFlushed(cluster: WatchedCluster, node: string, db: number | undefined): void {
    for (const index of this.indexesOf(cluster, db)) index.deleteNode(node);
  }
}
