import type { Conclude } from '@/lib/access/audit-log';
import { type Actor, includesRole, maySee, type Role } from '@/lib/model/access';
import { Fault, isFault } from '@/lib/model/fault';
import { Job } from '@/lib/model/job';
import { countOf } from '@/lib/model/units';
import type { Runtime } from '@/lib/runtime';
import { jsonOf, queryOf, validated } from './input';
import { requireSameSite } from './origin';
import { errorOf, jsonReply } from './replies';
import type { Input, RouteContext, RouteSpec } from './route-spec';
import { currentRuntime, PEER_HEADER } from './runtime-slot';

type Params = Input<unknown, unknown>['params'];

/** Without logins, whoever can reach the loopback address is in charge. */
const localAdmin: Actor = { name: 'local', role: 'admin', clusters: null };

function requireRole(actor: Actor, needs: Role | 'nobody'): void {
  if (needs === 'nobody' || includesRole(actor.role, needs)) return;
  throw new Fault('forbidden', `This needs the ${needs} role; ${actor.name} has the ${actor.role} role.`);
}

/** What the path names, once it is known to exist and the actor may see it. */
function subjectsOf({ fleet, jobs }: Runtime, actor: Actor, params: Params) {
  const job = params.job === undefined ? undefined : jobs.get(params.job);
  if (job) requireRole(actor, job.plan.needs);
  const clusterId = params.cluster ?? job?.plan.cluster;
  if (clusterId !== undefined && !maySee(actor, clusterId)) {
    throw new Fault('forbidden', `${actor.name} has no access to this cluster.`);
  }
  const cluster = clusterId === undefined ? undefined : fleet.cluster(clusterId);
  return { job, cluster, node: params.node === undefined ? undefined : cluster?.node(params.node) };
}

/** The record of a job is concluded when the job ends, not when it is accepted. */
async function concludeJob({ jobs }: Runtime, started: unknown, conclude: Conclude): Promise<void> {
  const { state, nodes, error } = await jobs.ended(Job.parse(started).id);
  const counts = nodes.flatMap(({ count }) => count ?? []);
  const keys = counts.length
    ? `${countOf(
        counts.reduce((a, b) => a + b),
        'key',
      )} on `
    : '';
  const detail = error?.message ?? `${keys}${nodes.filter(({ ok }) => ok).length} of ${countOf(nodes.length, 'node')}`;
  conclude(state === 'done' ? 'ok' : state === 'cancelled' ? state : 'failed', detail);
}

/** The one way in: origin, role, validation, read-only mode, the audit record and errors, in that order. */
export function route<Query = undefined, Body = undefined, Reply = Response>(
  spec: RouteSpec<Query, Body, Reply>,
  handle: (context: RouteContext<Query, Body>) => NoInfer<Reply> | Promise<NoInfer<Reply>>,
) {
  async function answer(request: Request, segment: { params: Promise<Params> }): Promise<Response> {
    const runtime = currentRuntime();
    let conclude: Conclude | undefined;
    try {
      const reads = request.method === 'GET' || request.method === 'HEAD';
      if (!reads) requireSameSite(request.headers);
      const actor = localAdmin;
      requireRole(actor, spec.dryRun ? 'inspector' : spec.needs);
      const params = (await segment.params) ?? {};
      const subjects = subjectsOf(runtime, actor, params);
      const query = (spec.query && queryOf(request, spec.query)) as Query;
      const body = (spec.body && validated(spec.body, await jsonOf(request))) as Body;
      const input = { params, query, body };

      const dryRun = spec.dryRun?.(input) ?? false;
      if (!dryRun) requireRole(actor, spec.needs);
      const harmless = reads || dryRun || spec.harmless === true || spec.harmless?.(input);
      if (!harmless && (runtime.settings.readOnly || subjects.cluster?.readOnly)) {
        const what = runtime.settings.readOnly ? 'Cachescope' : `Cluster ${subjects.cluster?.id}`;
        throw new Fault('read-only', `${what} is read-only, so nothing was changed.`);
      }
      const audit = dryRun ? undefined : spec.audit;
      conclude =
        audit &&
        runtime.audit.begin({
          actor: actor.name,
          address: request.headers.get(PEER_HEADER),
          action: audit.action,
          cluster: subjects.cluster?.id ?? null,
          target: audit.target?.(input) ?? null,
        });

      if (!reads) await subjects.cluster?.rediscover();
      const reply = await handle({ ...runtime, ...input, ...subjects, request, actor } as RouteContext<Query, Body>);
      if (conclude && spec.status === 202) void concludeJob(runtime, reply, conclude);
      else conclude?.('ok');
      return reply instanceof Response ? reply : jsonReply(reply, spec.status);
    } catch (error) {
      if (!isFault(error)) runtime.log.error({ err: error, route: spec.summary }, 'A request failed');
      const { status, body } = errorOf(error);
      conclude?.(isFault(error, 'not-confirmed', 'bad-request') ? 'refused' : 'failed', body.error.message);
      return jsonReply(body, status);
    }
  }
  return Object.assign(answer, { spec });
}
