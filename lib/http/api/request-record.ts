import type { AuditedAction, Conclude } from '@/lib/access/audit-log';
import type { Caller } from '@/lib/access/proxy';
import { type Actor, ANONYMOUS } from '@/lib/model/access';
import { isFault } from '@/lib/model/fault';
import type { Runtime } from '@/lib/runtime';
import { errorOf } from '../replies/replies';
import { concludeDownload, concludeJob, firstOutcome } from './late-outcomes';
import type { Params } from './permission';
import type { Input, RouteSpec } from './route-spec';

const isRefusal = (error: unknown) => isFault(error, 'unauthenticated', 'forbidden', 'read-only', 'cross-site');

/** What the audit log learns of one request. A refusal may come at any step, and records what is known by then. */
export class RequestRecord<Query, Body, Reply> {
  actor: Actor = { name: ANONYMOUS, role: 'viewer', clusters: [] };
  target: string | undefined;
  private conclude: Conclude | undefined;

  constructor(
    private readonly spec: RouteSpec<Query, Body, Reply>,
    private readonly runtime: Runtime,
    private readonly request: Request,
    private readonly caller: Caller,
    private readonly params: Params,
  ) {}

  /** Throws if a change cannot be recorded. What is harmless goes ahead all the same. */
  begin({ body }: Input<Query, Body>, harmless: boolean): void {
    if (!this.spec.audit) return;
    const begin = !harmless ? 'begin' : this.spec.audit.refreshes ? 'beginOncePerVisit' : 'beginIfPossible';
    this.conclude = firstOutcome(this.runtime.audit[begin](this.entry(body)));
  }

  fellShort = (detail: string): void => this.conclude?.('failed', detail);

  /** Gives the response to send in its place, which concludes the record when it ends. */
  streamed(response: Response): Response {
    return this.conclude ? concludeDownload(this.request, response, this.conclude) : response;
  }

  answered(reply: Reply): void {
    const { spec, conclude } = this;
    if (!conclude) return;
    if (spec.status === 202) void concludeJob(this.runtime, reply, conclude);
    else conclude(spec.audit?.failed?.(reply) ? 'failed' : 'ok', spec.audit?.detail?.(reply));
  }

  failed(error: unknown): void {
    const { request, conclude } = this;
    const { message } = errorOf(error).body.error;
    if (conclude) {
      const refused = isRefusal(error) || isFault(error, 'not-confirmed', 'bad-request');
      const cancelled = request.signal.aborted && isFault(error, 'cancelled');
      conclude(refused ? 'refused' : cancelled ? 'cancelled' : 'failed', message);
    } else if (isRefusal(error) && this.spec.needs !== 'nobody') {
      this.target ??= `${request.method} ${new URL(request.url).pathname}`.slice(0, 200);
      this.runtime.audit.refusal(this.entry(), message);
    }
  }

  private entry(body?: Body): AuditedAction {
    return {
      actor: this.actor.name,
      address: this.runtime.logins.addressOf(this.caller),
      action: this.spec.audit?.action ?? 'request',
      cluster: this.cluster(body)?.slice(0, 64) ?? null,
      target: this.target ?? null,
    };
  }

  /** A request that names an unknown job or alert is still recorded, with no cluster. */
  private cluster(body?: Body): string | undefined {
    const { spec, runtime, params } = this;
    try {
      if (params.job) return runtime.jobs.get(params.job).plan.cluster;
      return params.cluster ?? spec.audit?.cluster?.({ params, body }, runtime);
    } catch (error) {
      if (isFault(error)) return undefined;
      throw error;
    }
  }
}
