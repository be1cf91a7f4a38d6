import type { Conclude } from '@/lib/access/audit-log';
import type { Caller } from '@/lib/access/proxy';
import { type Actor, ANONYMOUS } from '@/lib/model/access';
import { Fault, isFault } from '@/lib/model/fault';
import { jsonOf, LOGIN_BODY_BYTES, queryOf, validated } from './input';
import { requireSameSite } from './origin';
import { type Params, requireAllClusters, requireRole, subjectsOf } from './permission';
import { clusterIfKnown, concludeDownload, concludeJob, firstOutcome } from './recording';
import { errorOf, jsonReply } from './replies';
import type { RouteContext, RouteSpec } from './route-spec';
import { currentRuntime, PEER_HEADER } from './runtime-slot';

const nobody: Actor = { name: ANONYMOUS, role: 'viewer', clusters: [] };

const isRefusal = (error: unknown) => isFault(error, 'unauthenticated', 'forbidden', 'read-only', 'cross-site');

/** The one way in: origin, login, role, validation, read-only mode, the audit record and errors, in that order. */
export function route<Query = undefined, Body = undefined, Reply = Response>(
  spec: RouteSpec<Query, Body, Reply>,
  handle: (context: RouteContext<Query, Body>) => NoInfer<Reply> | Promise<NoInfer<Reply>>,
) {
  async function answer(request: Request, segment: { params: Promise<Params> }): Promise<Response> {
    const runtime = currentRuntime();
    const { settings, logins, audit } = runtime;
    const caller: Caller = {
      peer: request.headers.get(PEER_HEADER) ?? '',
      header: (name) => request.headers.get(name),
    };
    const params = (await segment.params) ?? {};
    let actor = nobody;
    let conclude: Conclude | undefined;
    let target: string | undefined;
    const entryOf = (body?: Body) => ({
      actor: actor.name,
      address: logins.addressOf(caller),
      action: spec.audit?.action ?? 'request',
      cluster: clusterIfKnown(() =>
        params.job
          ? runtime.jobs.get(params.job).plan.cluster
          : (params.cluster ?? spec.audit?.cluster?.({ params, body }, runtime)),
      ),
      target: target ?? null,
    });
    try {
      const reads = request.method === 'GET' || request.method === 'HEAD';
      if (!reads) requireSameSite(request.headers, settings);
      if (spec.needs !== 'nobody') actor = logins.identify(caller);
      requireRole(actor, spec.dryRun ? 'inspector' : spec.needs);
      const subjects = subjectsOf(runtime, actor, params);
      if (spec.needs === 'admin' && !subjects.cluster && !spec.filtersByCluster) requireAllClusters(actor);
      const query = (spec.query && queryOf(request, spec.query)) as Query;
      const mostBytes = spec.needs === 'nobody' ? LOGIN_BODY_BYTES : undefined;
      const body = (spec.body && validated(spec.body, await jsonOf(request, mostBytes))) as Body;
      const input = { params, query, body };

      target = spec.audit?.target?.(input);
      const dryRun = spec.dryRun?.(input) ?? false;
      if (!dryRun) requireRole(actor, spec.needs);
      const harmless = reads || dryRun || spec.harmless === true || spec.harmless?.(input);
      if (!harmless && (settings.readOnly || subjects.cluster?.readOnly)) {
        const what = settings.readOnly ? 'Cachescope' : `Cluster ${subjects.cluster?.id}`;
        throw new Fault('read-only', `${what} is read-only, so nothing was changed.`);
      }
      if (spec.audit && !dryRun) {
        const begin = !harmless ? 'begin' : spec.audit.refreshes ? 'beginOncePerVisit' : 'beginIfPossible';
        conclude = firstOutcome(audit[begin](entryOf(body)));
      }

      if (!reads) await subjects.cluster?.rediscover();
      const replyHeaders = new Headers();
      const fellShort = (detail: string) => conclude?.('failed', detail);
      const context = { ...runtime, ...input, ...subjects, request, caller, actor, replyHeaders, fellShort };
      const reply = await handle(context as RouteContext<Query, Body>);
      if (conclude && reply instanceof Response) return concludeDownload(request, reply, conclude);
      if (conclude && spec.status === 202) void concludeJob(runtime, reply, conclude);
      else conclude?.(spec.audit?.failed?.(reply) ? 'failed' : 'ok', spec.audit?.detail?.(reply));
      return reply instanceof Response ? reply : jsonReply(reply, spec.status, replyHeaders);
    } catch (error) {
      if (!isFault(error)) runtime.log.error({ err: error, route: spec.summary }, 'A request failed');
      const { status, body } = errorOf(error);
      if (conclude) {
        const refused = isRefusal(error) || isFault(error, 'not-confirmed', 'bad-request');
        conclude(
          refused ? 'refused' : request.signal.aborted && isFault(error, 'cancelled') ? 'cancelled' : 'failed',
          body.error.message,
        );
      } else if (isRefusal(error) && spec.needs !== 'nobody') {
        target ??= `${request.method} ${new URL(request.url).pathname}`.slice(0, 200);
        audit.refusal(entryOf(), body.error.message);
      }
      return jsonReply(body, status, new Headers(status === 401 ? { 'www-authenticate': 'Bearer' } : {}));
    }
  }
  const traced: typeof answer = async (request, segment) =>
    currentRuntime().tracing.request(request, (await segment.params) ?? {}, () => answer(request, segment));
  return Object.assign(traced, { spec });
}
