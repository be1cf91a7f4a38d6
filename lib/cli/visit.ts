import { constants } from 'node:os';
import type { ClusterSettings } from '@/lib/config/cluster-settings';
import { type Flags, loadSettings } from '@/lib/config/load-settings';
import type { Settings } from '@/lib/config/settings';
import { Jobs } from '@/lib/jobs/jobs';
import { Scans } from '@/lib/keyspace/scanning/scans';
import { Fault } from '@/lib/model/fault';
import type { Job } from '@/lib/model/job';
import { formatCount } from '@/lib/model/units';
import { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { SavedClusters } from '@/lib/setup/saved-clusters';
import { aboutNode, showProgress, tell } from './terminal';

/** One command's time on one cluster. */
export interface Visit {
  settings: Settings;
  cluster: WatchedCluster;
  /** Whether a URL named it, in which case its id says little. */
  byUrl: boolean;
  jobs: Jobs;
  scans: Scans;
  /** Aborted by Ctrl-C, SIGTERM or SIGHUP. */
  signal: AbortSignal;
  /** Waits for a job, and cancels it if the command is interrupted. */
  follow(started: Job): Promise<Job>;
}

function clusterNamed(id: string | undefined, settings: Settings): ClusterSettings {
  const saved = new SavedClusters(
    settings.dataDir,
    () => settings.clusters,
    () => {},
  );
  const known = saved.all();
  const found = id === undefined ? known[0] : known.find((cluster) => cluster.id === id);
  if (found) return { ...found, readOnly: found.readOnly || settings.readOnly };
  // The name is not quoted back: a mistyped URL may hold a password.
  const choice = known.length ? `one of these ids: ${known.map(({ id }) => id).join(', ')}` : 'an id from the settings';
  const problem = saved.problem ? ` ${saved.problem}` : '';
  throw new Fault(
    'bad-request',
    `There is no such cluster. Give a memcached:// or redis:// URL, or ${choice}.${problem}`,
  );
}

/** The first signal cancels, and the second does not wait for that. The reason is the shell's status for it. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    const status = 128 + constants.signals[name];
    process.on(name, () => (controller.signal.aborted ? process.exit(status) : controller.abort(status)));
  }
  return controller.signal;
}

function progressOf({ done, total, step = 'nodes' }: Job['progress']): string {
  return `${step}: ${formatCount(done)}${total === null || total < done ? '' : ` of ${formatCount(total)}`}`;
}

/** Connects, runs `work`, which says whether every node did its part, and gives the exit status. */
export async function visitCluster(
  name: string,
  flags: Flags,
  work: (visit: Visit) => Promise<boolean>,
): Promise<number> {
  const byUrl = name.includes('://');
  const settings = loadSettings({ ...flags, urls: byUrl ? [name] : [] }, process.env);
  const named = clusterNamed(byUrl ? undefined : name, settings);
  const signal = interruption();
  // Figures count as fresh for two polls, which must outlast the wait for a node that has frozen.
  const cluster = new WatchedCluster(named, Math.max(settings.poll, named.timeout));
  const jobs = new Jobs((job) => showProgress(job.state === 'running' ? progressOf(job.progress) : ''));
  const scans = new Scans(jobs, () => settings.keys.memoryBudget);
  signal.addEventListener('abort', () => void jobs.close());
  const follow = ({ id }: Job) => (signal.aborted ? jobs.cancel(id) : jobs.ended(id));
  try {
    await cluster.rediscover();
    await Promise.all(cluster.nodes.map((node) => node.poll()));
    if (await work({ settings, cluster, byUrl, jobs, scans, signal, follow })) return 0;
    return signal.aborted ? Number(signal.reason) : 1;
  } finally {
    scans.forget(cluster);
    cluster.close();
  }
}

/** Says what a job left undone, node by node. True if it left nothing. */
export async function reportShortfall({ cluster }: Visit, { state, nodes, error }: Job): Promise<boolean> {
  if (state === 'done') return true;
  const addressOf = (id: string) => cluster.nodes.find((node) => node.id === id)?.address ?? id;
  await tell([
    ...nodes.flatMap(({ id, error }) => (error ? [aboutNode(addressOf(id), error.message)] : [])),
    ...(error ? [error.message] : []),
    `${state === 'cancelled' ? 'Cancelled' : 'Incomplete'}: ${nodes.filter(({ ok }) => ok).length} of ${nodes.length} nodes finished.`,
  ]);
  return false;
}
