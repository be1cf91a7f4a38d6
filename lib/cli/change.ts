import { userInfo } from 'node:os';
import { AuditLog } from '@/lib/access/audit-log';
import { Marks } from '@/lib/history/marks';
import { concludeJob } from '@/lib/http/api/late-outcomes';
import type { JobPlan } from '@/lib/jobs/job-run';
import { Fault, problemOf } from '@/lib/model/fault';
import type { Job } from '@/lib/model/job';
import { Store } from '@/lib/store/store';
import { ask, canAsk, tell } from './terminal';
import type { Visit } from './visit';

export interface Change {
  /** For the audit log, in the API's words. */
  action: string;
  target: string;
  confirm: string | undefined;
  /** What a person sees before being asked. */
  preview(): Promise<string[]>;
  plan(confirm: string): JobPlan;
}

function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a number that has no name.
    return `uid ${process.getuid?.()}`;
  }
}

async function confirmationOf({ cluster, signal }: Visit, { confirm, preview }: Change): Promise<string | undefined> {
  if (confirm !== undefined || !canAsk()) return confirm;
  await tell(await preview());
  return signal.aborted ? undefined : ask(`To go ahead, type the cluster's id (${cluster.id}): `, signal);
}

async function permittedPlan(visit: Visit, change: Change): Promise<JobPlan> {
  const { cluster, signal } = visit;
  if (cluster.readOnly) throw new Fault('read-only', `Cluster ${cluster.id} is read-only, so nothing was changed.`);
  const confirm = await confirmationOf(visit, change);
  // The question may have waited through a failover.
  if (confirm === cluster.id) await cluster.rediscover();
  if (signal.aborted) throw new Fault('cancelled', 'Cancelled. Nothing was changed.');
  if (confirm === cluster.id) return change.plan(confirm);
  throw new Fault('not-confirmed', `Nothing was changed. To confirm, give the cluster's id: --confirm ${cluster.id}`);
}

/** Read-only mode, the confirmation, the audit record and then the job, in that order. */
export async function runChange(visit: Visit, change: Change): Promise<Job> {
  const { cluster, settings, jobs, byUrl } = visit;
  const store = new Store(settings.dataDir, () => {}, { guest: true });
  const audit = new AuditLog(store);
  const entry = {
    actor: `${accountName()} (terminal)`,
    address: null,
    action: change.action,
    cluster: cluster.id,
    target: byUrl ? `${change.target}, at ${cluster.nodes.map(({ address }) => address).join(' ')}` : change.target,
  };
  // Pruning is left to the dashboard.
  audit.close();
  try {
    const plan = await permittedPlan(visit, change).catch((error: unknown) => {
      audit.refusal(entry, problemOf(error).message);
      throw error;
    });
    const conclude = audit.begin(entry);
    const job = await visit.follow(jobs.start(plan));
    await concludeJob(visit, job, conclude);
    new Marks(store).noteJob(jobs.get(job.id));
    if (store.problem) await tell([`The outcome may be missing from the audit log. ${store.problem}`]);
    return job;
  } finally {
    store.close();
  }
}
