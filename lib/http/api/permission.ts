import { type Actor, includesRole, maySee, type Role } from '@/lib/model/access';
import { Fault } from '@/lib/model/fault';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { Runtime } from '@/lib/runtime';
import type { Input } from './route-spec';

export type Params = Input<unknown, unknown>['params'];

export function requireRole(actor: Actor, needs: Role | 'nobody'): void {
  if (needs === 'nobody' || includesRole(actor.role, needs)) return;
  throw new Fault('forbidden', `This needs the ${needs} role; ${actor.name} has the ${actor.role} role.`);
}

/** Settings reach every cluster, so an admin of some clusters could otherwise help themselves to the rest. */
export function requireAllClusters({ name, clusters }: Actor): void {
  if (clusters) throw new Fault('forbidden', `This needs an admin of every cluster; ${name} is limited to some.`);
}

export function requireWritable({ settings }: Pick<Runtime, 'settings'>, cluster: WatchedCluster | undefined): void {
  if (!settings.readOnly && !cluster?.readOnly) return;
  const what = settings.readOnly ? 'Cachescope' : `Cluster ${cluster?.id}`;
  throw new Fault('read-only', `${what} is read-only, so nothing was changed.`);
}

/** What the path names, once it is known to exist and the actor may see it. */
export function subjectsOf({ fleet, jobs }: Runtime, actor: Actor, params: Params) {
  const job = params.job === undefined ? undefined : jobs.get(params.job);
  if (job) requireRole(actor, job.plan.needs);
  const clusterId = params.cluster ?? job?.plan.cluster;
  if (clusterId !== undefined && !maySee(actor, clusterId)) {
    throw new Fault('forbidden', `${actor.name} has no access to this cluster.`);
  }
  const cluster = clusterId === undefined ? undefined : fleet.cluster(clusterId);
  return { job, cluster, node: params.node === undefined ? undefined : cluster?.node(params.node) };
}
