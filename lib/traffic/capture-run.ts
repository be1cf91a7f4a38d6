import { setMaxListeners } from 'node:events';
import type { TrafficLosses, TrafficTraits } from '@/lib/engines/traffic-source';
import type { JobPlan, JobRun } from '@/lib/jobs/job-run';
import type { BriefCapture, Capture, CaptureRisk } from '@/lib/model/capture';
import type { CurveReport } from '@/lib/model/curve';
import { Fault } from '@/lib/model/fault';
import type { Figure } from '@/lib/model/metrics';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { captureRisksOf } from './capture-risks';
import { CurveRecorder } from './curve/recorder';
import type { OperationLog } from './operation-log';
import { TrafficTally } from './traffic-tally';

const TICK_MS = 250;
/** However many are looking, the keys are ranked this often at most. */
const SUMMARY_LIFE_MS = 900;
const BRIEF_ROWS = 5;

/** One capture, on every primary of a cluster. */
export class CaptureRun implements JobPlan {
  readonly kind = 'capture';
  readonly needs = 'inspector';
  readonly cluster: string;
  /** Let go at the end: a job is kept long after it has run. */
  private tally: TrafficTally | null;
  private summary: ReturnType<TrafficTally['summary']>;
  private summedAt = 0;
  private traits: TrafficTraits = { tellsHits: false, tellsOwn: true };
  private losses: Required<TrafficLosses> = { dropped: null, falseReads: null };
  private whatIf: CurveReport | null = null;
  private elapsedSec = 0;
  private readonly risks: CaptureRisk[];

  constructor(
    private readonly watched: WatchedCluster,
    private readonly seconds: number,
    log: OperationLog,
  ) {
    this.cluster = watched.id;
    this.risks = captureRisksOf(watched);
    this.tally = new TrafficTally(log);
    this.summary = this.tally.summary(false);
  }

  report(): Capture {
    if (this.tally && performance.now() - this.summedAt > SUMMARY_LIFE_MS) {
      this.summary = this.tally.summary(this.traits.tellsHits);
      this.summedAt = performance.now();
    }
    const { summary, traits, losses, whatIf, risks } = this;
    return { ...summary, ...traits, ...losses, seconds: this.elapsedSec, curve: whatIf?.points ?? null, whatIf, risks };
  }

  /** Brief while it runs, as it then goes to every open page four times a second. */
  result(): Capture | BriefCapture {
    const report = this.report();
    if (!this.tally) return report;
    const { events, dropped, curve, risks } = report;
    const [hotKeys, namespaces] = [report.hotKeys.slice(0, BRIEF_ROWS), report.namespaces.slice(0, BRIEF_ROWS)];
    return { events, dropped, hotKeys, namespaces, curve, risks };
  }

  async run(job: JobRun): Promise<void> {
    try {
      await this.capture(job);
    } finally {
      this.summary = this.tally?.summary(this.traits.tellsHits) ?? this.summary;
      this.tally = null;
    }
    if (this.elapsedSec < this.seconds) job.signal.throwIfAborted();
    if (this.watched.gap) throw new Fault('unreachable', this.watched.gap);
  }

  private async capture(job: JobRun): Promise<void> {
    const { primaries: nodes, settings } = this.watched;
    const timeUp = new AbortController();
    setMaxListeners(0, timeUp.signal);
    const starting = new Set(nodes);
    const losses: TrafficLosses[] = [];
    let recorder = null as CurveRecorder | null;
    let startedAt: number | null = null;
    let deadline: NodeJS.Timeout | undefined;
    const tick = () => {
      if (startedAt === null || timeUp.signal.aborted) return;
      this.elapsedSec = job.progress.done = Math.min(this.seconds, Math.round(performance.now() - startedAt) / 1000);
    };
    const stop = () => {
      tick();
      timeUp.abort();
    };
    /** The time counts from when the last node has begun or failed. */
    const noteStarted = (node: (typeof nodes)[number]) => {
      if (!starting.delete(node) || starting.size > 0) return;
      startedAt = performance.now();
      job.progress.step = 'capturing';
      deadline = setTimeout(() => {
        if (!timeUp.signal.aborted) this.elapsedSec = job.progress.done = this.seconds;
        timeUp.abort();
      }, this.seconds * 1000);
    };

    Object.assign(job.progress, { total: this.seconds, step: 'starting' });
    job.signal.addEventListener('abort', stop);
    const ticking = setInterval(tick, TICK_MS);
    await job.onNodes(nodes, async (node, outcome) => {
      const index = nodes.indexOf(node);
      let count = 0;
      const onReady = ({ tellsHits, tellsOwn }: TrafficTraits) => {
        this.traits = { tellsHits, tellsOwn: tellsOwn && this.traits.tellsOwn };
        if (tellsHits) recorder ??= new CurveRecorder(nodes);
        noteStarted(node);
      };
      try {
        const lost = await node.cache.captureTraffic({ signal: timeUp.signal, onReady }, (event) => {
          // A cluster that names a database is that database.
          if (settings.db !== undefined && event.db !== undefined && event.db !== settings.db) return;
          count++;
          this.tally?.record(node.id, event);
          recorder?.record(index, event);
        });
        losses.push(lost);
      } finally {
        outcome.count = count;
        noteStarted(node);
      }
    });
    clearInterval(ticking);
    clearTimeout(deadline);
    job.signal.removeEventListener('abort', stop);

    if (losses.length < nodes.length) return;
    const totalOf = (name: keyof TrafficLosses) =>
      losses.reduce<Figure>((sum, { [name]: count }) => (sum === null || count == null ? null : sum + count), 0);
    this.losses = { dropped: totalOf('dropped'), falseReads: totalOf('falseReads') };
    this.whatIf = (await recorder?.finish({ ...this.losses, seconds: this.elapsedSec })) ?? null;
  }
}
