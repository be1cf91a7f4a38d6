import { setTimeout as sleep } from 'node:timers/promises';
import type { JobRun } from '@/lib/jobs/job-run';
import type { Jobs } from '@/lib/jobs/jobs';
import type { CaptureJob, LogQuery, LogReply } from '@/lib/model/capture';
import { Fault } from '@/lib/model/fault';
import type { Job } from '@/lib/model/job';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { CaptureRun } from './capture-run';
import { OperationLog } from './operation-log';

const LOOK_EVERY_MS = 10;

/** Each cluster's latest capture. */
export class Captures {
  private readonly kept = new WeakMap<WatchedCluster, { job: JobRun; run: CaptureRun; log: OperationLog }>();

  constructor(private readonly jobs: Jobs) {}

  /** Joins the capture that is running, if one is: more viewers must not cost a cache more. */
  start(cluster: WatchedCluster, seconds: number): Job {
    const running = this.kept.get(cluster)?.job;
    if (running?.state === 'running') return running.view();
    if (cluster.primaries.length === 0) {
      throw new Fault('unreachable', cluster.gap ?? `Cluster ${cluster.id} has no primary.`);
    }
    const log = new OperationLog();
    const run = new CaptureRun(cluster, seconds, log);
    const started = this.jobs.start(run);
    this.kept.set(cluster, { job: this.jobs.get(started.id), run, log });
    return started;
  }

  /** Resolves once every node listens or has failed, so that traffic which a script sends next is captured. */
  async startListening(cluster: WatchedCluster, seconds: number): Promise<Job> {
    const job = this.jobs.get(this.start(cluster, seconds).id);
    while (job.state === 'running' && job.progress.step === 'starting') await sleep(LOOK_EVERY_MS);
    return job.view();
  }

  latest(cluster: WatchedCluster): CaptureJob | null {
    const kept = this.kept.get(cluster);
    return kept ? { ...kept.job.view(), result: kept.run.report() } : null;
  }

  log(cluster: WatchedCluster, query: LogQuery): LogReply {
    const kept = this.kept.get(cluster);
    if (!kept) throw new Fault('not-found', `Cluster ${cluster.id} has no capture. Start one first.`);
    return kept.log.page(query);
  }
}
