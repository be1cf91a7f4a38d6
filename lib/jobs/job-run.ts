import { randomUUID } from 'node:crypto';
import type { Role } from '@/lib/model/access';
import { isFault, type Problem, problemOf } from '@/lib/model/fault';
import type { Job, NodeOutcome } from '@/lib/model/job';

/** Long work on a cluster. */
export interface JobPlan {
  kind: string;
  cluster: string;
  /** The role that may see the job and its result. */
  needs: Role;
  run(job: JobRun): Promise<void>;
  /** What has been found or done so far. */
  result(): unknown;
}

export class JobRun {
  readonly id = randomUUID();
  readonly progress: Job['progress'] = { done: 0, total: null };
  readonly startedAt = Date.now();
  endedAt: number | null = null;
  state: Job['state'] = 'running';

  private readonly controller = new AbortController();
  private readonly outcomes: NodeOutcome[] = [];
  private readonly counts = new Map<string, number>();
  private error: Problem | null = null;

  constructor(readonly plan: JobPlan) {}

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Runs `work` on all nodes at once. One that fails stops no other, and keeps the count that it had reached. */
  async onNodes<Node extends { id: string }>(
    nodes: Node[],
    work: (node: Node, tally: { count?: number }) => Promise<unknown>,
  ): Promise<void> {
    await Promise.all(
      nodes.map(async (node) => {
        const tally = {};
        try {
          await work(node, tally);
          this.outcomes.push({ id: node.id, ok: true, ...tally });
        } catch (error) {
          this.outcomes.push({ id: node.id, ok: false, error: this.problemOf(error), ...tally });
        }
      }),
    );
  }

  /** For work that may end up on another node than it began on, even one that the job did not set out for. */
  addCount(nodeId: string, count: number): void {
    this.counts.set(nodeId, (this.counts.get(nodeId) ?? 0) + count);
  }

  private nodeOutcomes(): NodeOutcome[] {
    const drawnIn = [...this.counts.keys()].filter((id) => this.endedAt && !this.outcomes.some((o) => o.id === id));
    return [...this.outcomes, ...drawnIn.map((id) => ({ id, ok: true }))].map((outcome) =>
      this.counts.has(outcome.id) ? { ...outcome, count: this.counts.get(outcome.id) } : outcome,
    );
  }

  private problemOf(error: unknown): Problem {
    const cancelled = this.signal.aborted && (!isFault(error) || error.code === 'cancelled');
    return cancelled ? { code: 'cancelled', message: 'Cancelled before it finished.' } : problemOf(error);
  }

  async execute(): Promise<void> {
    try {
      await this.plan.run(this);
    } catch (error) {
      this.error = this.problemOf(error);
    }
    const problems = [this.error, ...this.outcomes.map(({ error }) => error)].filter((problem) => problem != null);
    // A cancel that came too late to stop anything does not make finished work look undone.
    if (problems.some(({ code }) => code === 'cancelled')) this.state = 'cancelled';
    else this.state = problems.length ? 'failed' : 'done';
    // A total may have been an estimate, such as the item count at the last poll.
    const all = Math.max(this.progress.done, this.progress.total ?? 0);
    if (this.state === 'done') Object.assign(this.progress, { done: all, total: all });
    this.endedAt = Date.now();
  }

  cancel(): void {
    this.controller.abort();
  }

  view(): Job {
    const { id, state, startedAt, endedAt, error, plan } = this;
    const [progress, nodes] = [{ ...this.progress }, this.nodeOutcomes()];
    return {
      id,
      kind: plan.kind,
      cluster: plan.cluster,
      state,
      startedAt,
      endedAt,
      progress,
      nodes,
      error,
      result: plan.result(),
    };
  }
}
