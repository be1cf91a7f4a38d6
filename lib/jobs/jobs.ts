import { Fault } from '@/lib/model/fault';
import type { Job } from '@/lib/model/job';
import { type JobPlan, JobRun } from './job-run';

const MAX_RUNNING = 16;
const MAX_KEPT = 200;
const PROGRESS_EVERY_MS = 250;

/** The jobs that are running, and the latest that have ended. */
export class Jobs {
  private readonly kept = new Map<string, { job: JobRun; ended: Promise<void> }>();

  constructor(private readonly onProgress: (job: JobRun) => void) {}

  get running(): JobRun[] {
    return [...this.kept.values()].map(({ job }) => job).filter(({ state }) => state === 'running');
  }

  start(plan: JobPlan): Job {
    // Flushes are counted apart, so that no reader's scans and dry runs can hold one up.
    const rivals = this.running.filter((job) => (job.plan.kind === 'flush') === (plan.kind === 'flush'));
    if (rivals.length >= MAX_RUNNING) {
      throw new Fault('too-many', `${MAX_RUNNING} jobs are running already. Wait for one to end, or cancel one.`);
    }
    const job = new JobRun(plan);
    const timer = setInterval(() => this.onProgress(job), PROGRESS_EVERY_MS);
    const ended = job.execute().then(() => {
      clearInterval(timer);
      this.onProgress(job);
    });
    this.kept.set(job.id, { job, ended });
    for (const [id, old] of this.kept)
      if (this.kept.size > MAX_KEPT && old.job.state !== 'running') this.kept.delete(id);
    return job.view();
  }

  private entry(id: string) {
    const entry = this.kept.get(id);
    if (!entry) throw new Fault('not-found', 'There is no such job. Jobs are forgotten when Cachescope restarts.');
    return entry;
  }

  get(id: string): JobRun {
    return this.entry(id).job;
  }

  async ended(id: string): Promise<Job> {
    const { job, ended } = this.entry(id);
    await ended;
    return job.view();
  }

  /** Resolves when the job has stopped, so that its counts are final. */
  cancel(id: string): Promise<Job> {
    this.get(id).cancel();
    return this.ended(id);
  }

  async close(): Promise<void> {
    await Promise.all(this.running.map(({ id }) => this.cancel(id)));
  }
}
