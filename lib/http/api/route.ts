import type { Caller } from '@/lib/access/proxy';
import { isFault } from '@/lib/model/fault';
import { SHORT_IDS } from '@/lib/model/keys';
import type { Runtime } from '@/lib/runtime';
import { errorOf, jsonReply } from '../replies/replies';
import { inputOf } from './input';
import { requireSameSite } from './origin';
import { type Params, requireAllClusters, requireRole, requireWritable, subjectsOf } from './permission';
import { RequestRecord } from './request-record';
import type { RouteContext, RouteSpec } from './route-spec';
import { currentRuntime, PEER_HEADER } from './runtime-slot';

/** The one way in: origin, login, role, validation, read-only mode, the audit record and errors, in that order. */
export function route<Query = undefined, Body = undefined, Reply = Response>(
  spec: RouteSpec<Query, Body, Reply>,
  handle: (context: RouteContext<Query, Body>) => NoInfer<Reply> | Promise<NoInfer<Reply>>,
) {
  async function answer(runtime: Runtime, request: Request, params: Params): Promise<Response> {
    const caller: Caller = {
      peer: request.headers.get(PEER_HEADER) ?? '',
      header: (name) => request.headers.get(name),
    };
    const record = new RequestRecord(spec, runtime, request, caller, params);
    try {
      const reads = request.method === 'GET' || request.method === 'HEAD';
      if (!reads) requireSameSite(request.headers, runtime.settings);
      if (spec.needs !== 'nobody') record.actor = runtime.logins.identify(caller);
      const { actor, fellShort } = record;
      // Whether this is a dry run shows only in the input, so the full role is asked for below.
      requireRole(actor, spec.dryRun ? 'inspector' : spec.needs);
      const subjects = subjectsOf(runtime, actor, params);
      if (spec.needs === 'admin' && !subjects.cluster && !spec.filtersByCluster) requireAllClusters(actor);

      const input = { params, ...(await inputOf(request, spec)) };
      runtime.shortIds.expand(input);
      record.target = await spec.audit?.target?.(input, subjects.node);
      if (!spec.dryRun?.(input)) {
        requireRole(actor, spec.needs);
        const harmless = reads || spec.harmless === true || ((await spec.harmless?.(input, subjects.node)) ?? false);
        if (!harmless) requireWritable(runtime, subjects.cluster);
        record.begin(input, harmless);
      }

      if (!reads) await subjects.cluster?.rediscover();
      const replyHeaders = new Headers();
      const context = { ...runtime, ...input, ...subjects, request, caller, actor, replyHeaders, fellShort };
      const reply = await handle(context as RouteContext<Query, Body>);
      if (reply instanceof Response) return record.streamed(reply);
      record.answered(reply);
      const short = request.headers.get('prefer')?.includes(SHORT_IDS);
      return jsonReply(reply, spec.status, replyHeaders, short ? runtime.shortIds.replacer : undefined);
    } catch (error) {
      if (!isFault(error)) runtime.log.error({ err: error, route: spec.summary }, 'A request failed');
      record.failed(error);
      const { status, body } = errorOf(error);
      return jsonReply(body, status, new Headers(status === 401 ? { 'www-authenticate': 'Bearer' } : {}));
    }
  }

  async function traced(request: Request, segment: { params: Promise<Params> }): Promise<Response> {
    const runtime = currentRuntime();
    const params = (await segment.params) ?? {};
    return runtime.tracing.request(request, params, () => answer(runtime, request, params));
  }
  return Object.assign(traced, { spec });
}
