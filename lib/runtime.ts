import { EventEmitter } from 'node:events';
import type { Logger } from 'pino';
import { AuditLog } from '@/lib/access/audit-log';
import { Logins } from '@/lib/access/logins';
import { buildAlerting } from '@/lib/alerts/alerting';
import { Censuses } from '@/lib/census/censuses';
import { requireLoginsIfExposed } from '@/lib/config/exposure';
import type { Settings } from '@/lib/config/settings';
import { ChosenHistory } from '@/lib/history/chosen-history';
import { Marks } from '@/lib/history/marks';
import { SqliteHistory } from '@/lib/history/sqlite-history';
import type { JobRun } from '@/lib/jobs/job-run';
import { Jobs } from '@/lib/jobs/jobs';
import { Placements } from '@/lib/keyspace/routing/placements';
import { Scans } from '@/lib/keyspace/scanning/scans';
import { Summaries } from '@/lib/keyspace/scanning/summaries';
import { ShortIds } from '@/lib/keyspace/targeting/short-ids';
import type { Alert } from '@/lib/model/alert';
import type { Sample } from '@/lib/model/events';
import { Fleet } from '@/lib/monitor/fleet';
import { Poller } from '@/lib/monitor/poller';
import { SavedClusters } from '@/lib/setup/saved-clusters';
import { Store } from '@/lib/store/store';
import { Tracing } from '@/lib/tracing/tracing';
import { Captures } from '@/lib/traffic/captures';
import { Subscriptions } from '@/lib/traffic/pubsub/subscriptions';

interface RuntimeEvents {
  sample: [Sample];
  alert: [Alert];
  job: [JobRun];
  /** Who may see what has changed. */
  access: [];
  stop: [];
}

export type Runtime = ReturnType<typeof startRuntime>;

/** Builds every part once, hands each what it needs, and starts polling. */
export function startRuntime(initial: Settings, log: Logger) {
  requireLoginsIfExposed(initial);
  let settings = initial;
  const store = new Store(settings.dataDir, (problem) => log.error(problem));
  const events = new EventEmitter<RuntimeEvents>().setMaxListeners(0);
  const tracing = new Tracing(log);
  const audit = new AuditLog(store, () => settings.audit.retention);
  const logins = new Logins(
    () => settings.auth,
    () => events.emit('access'),
  );

  const jobs = new Jobs((job) => events.emit('job', job));
  const scans = new Scans(jobs, () => settings.keys.memoryBudget);
  const fleet = new Fleet((retired) => {
    scans.forget(retired);
    censuses.forget(retired);
  });
  const censuses: Censuses = new Censuses({ fleet, jobs, store, log, settings: () => settings.census });
  const poller = new Poller(fleet, finishRound);
  const history = new ChosenHistory(new SqliteHistory(store, () => settings.poll), () => settings.history);
  const marks = new Marks(store);
  events.on('job', (job) => tracing.job(job));
  events.on('job', (job) => marks.noteJob(job));
  events.on('alert', (alert) => marks.noteAlert(alert));

  /** Known once the server listens. */
  const address = { url: '' };
  const alerting = buildAlerting({
    store,
    log,
    history: history.embedded,
    censuses,
    settings: () => settings,
    baseUrl: () => settings.publicUrl ?? address.url,
    onChange: (alert) => events.emit('alert', alert),
  });
  const { alerts, diagnoses, outbox } = alerting;
  const savedClusters = new SavedClusters(settings.dataDir, () => settings.clusters, watchClusters);
  if (savedClusters.problem) log.error(savedClusters.problem);

  function sample(time = Date.now()): Sample {
    const firing = alerts.firing();
    return { time, clusters: fleet.clusters.map((cluster) => cluster.view(firing)), storageProblem: store.problem };
  }

  function attempt(what: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      log.error({ err: error }, `Could not ${what}`);
    }
  }

  /** Hands a round to the pages, the alert rules and history. A failure in the rules does not cost history its sample. */
  function finishRound(time: number, watchedMs: number): void {
    const round = sample(time);
    events.emit('sample', round);
    attempt('evaluate the alert rules', () => {
      diagnoses.follow(fleet.clusters);
      const observed = fleet.clusters.map((cluster) => cluster.observed());
      alerts.evaluate(time, observed, savedClusters.problem === null, watchedMs);
    });
    attempt('store a sample', () => {
      history.record(time, round.clusters);
      marks.noteRound(time, round.clusters);
    });
    censuses.shareMetrics();
    tracing.poll(round);
  }

  function watchClusters(): void {
    const clusters = savedClusters
      .all()
      .map((cluster) => ({ ...cluster, readOnly: cluster.readOnly || settings.readOnly }));
    fleet.apply(clusters, settings.poll);
    poller.start(settings.poll);
  }

  /** Takes on new settings. Where it listens and where it keeps data change only with a restart. */
  function reload(next: Settings): void {
    const taken = { ...next, listen: initial.listen, publicUrl: initial.publicUrl, dataDir: initial.dataDir };
    requireLoginsIfExposed(taken);
    settings = taken;
    logins.sync();
    outbox.sync();
    watchClusters();
  }

  async function stop(): Promise<void> {
    poller.stop();
    audit.close();
    events.emit('stop');
    const jobsEnded = jobs.close();
    censuses.close();
    history.close();
    diagnoses.close();
    fleet.close();
    outbox.stop();
    alerts.close();
    await jobsEnded;
    store.close();
    await tracing.stop();
  }

  reload(initial);
  return {
    get settings() {
      return settings;
    },
    reload,
    log,
    events,
    fleet,
    poller,
    tracing,
    savedClusters,
    history,
    marks,
    audit,
    logins,
    jobs,
    scans,
    censuses,
    shortIds: new ShortIds(),
    summaries: new Summaries(),
    placements: new Placements(),
    captures: new Captures(jobs),
    subscriptions: new Subscriptions(jobs),
    ...alerting,
    address,
    sample,
    stop,
  };
}
