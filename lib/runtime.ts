import { EventEmitter } from 'node:events';
import type { Logger } from 'pino';
import { AuditLog } from './access/audit-log';
import { Logins } from './access/logins';
import { buildAlerting } from './alerts/alerting';
import { requireLoginsIfExposed } from './config/exposure';
import type { Settings } from './config/settings';
import { ChosenHistory } from './history/chosen-history';
import { Marks } from './history/marks';
import { SqliteHistory } from './history/sqlite-history';
import type { JobRun } from './jobs/job-run';
import { Jobs } from './jobs/jobs';
import { Placements } from './keyspace/routing/placements';
import { Scans } from './keyspace/scans';
import { Summaries } from './keyspace/summaries';
import type { Alert } from './model/alert';
import type { Sample } from './model/events';
import { Fleet } from './monitor/fleet';
import { Poller } from './monitor/poller';
import { SavedClusters } from './setup/saved-clusters';
import { Store } from './store/store';
import { Tracing } from './tracing/tracing';
import { Captures } from './traffic/captures';

export type Runtime = ReturnType<typeof startRuntime>;

/** Builds every part once, hands each what it needs, and starts polling. */
export function startRuntime(initial: Settings, log: Logger) {
  requireLoginsIfExposed(initial);
  let settings = initial;
  const store = new Store(settings.dataDir, (problem) => log.error(problem));
  const events = new EventEmitter<{
    sample: [Sample];
    alert: [Alert];
    job: [JobRun];
    access: [];
    stop: [];
  }>().setMaxListeners(0);
  const tracing = new Tracing(log);
  events.on('job', (job) => tracing.job(job));
  const fleet = new Fleet((retired) => scans.forget(retired));
  const history = new ChosenHistory(new SqliteHistory(store, () => settings.poll), () => settings.history);
  const marks = new Marks(store);
  events.on('job', (job) => marks.noteJob(job)).on('alert', (alert) => marks.noteAlert(alert));
  const audit = new AuditLog(store, () => settings.audit.retention);
  const logins = new Logins(
    () => settings.auth,
    () => events.emit('access'),
  );
  const jobs = new Jobs((job) => events.emit('job', job));
  const scans = new Scans(jobs, () => settings.keys.memoryBudget);
  /** Known once the server listens. */
  const address = { url: '' };
  const alerting = buildAlerting({
    store,
    log,
    settings: () => settings,
    baseUrl: () => settings.publicUrl ?? address.url,
    onChange: (alert) => events.emit('alert', alert),
  });
  const { alerts, diagnoses, outbox } = alerting;

  const sample = (time = Date.now()): Sample => {
    const firing = alerts.firing();
    return { time, clusters: fleet.clusters.map((cluster) => cluster.view(firing)), storageProblem: store.problem };
  };
  const attempt = (what: string, work: () => void) => {
    try {
      work();
    } catch (error) {
      log.error({ err: error }, `Could not ${what}`);
    }
  };
  const poller = new Poller(fleet, (time) => {
    const round = sample(time);
    events.emit('sample', round);
    attempt('evaluate the alert rules', () => {
      diagnoses.follow(fleet.clusters);
      alerts.evaluate(
        time,
        fleet.clusters.map((cluster) => cluster.observed()),
        savedClusters.problem === null,
      );
    });
    attempt('store a sample', () => {
      history.record(time, round.clusters);
      marks.noteRound(time, round.clusters);
    });
    tracing.poll(round);
  });

  const savedClusters = new SavedClusters(settings.dataDir, () => settings.clusters, watchClusters);
  if (savedClusters.problem) log.error(savedClusters.problem);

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
  reload(initial);

  async function stop(): Promise<void> {
    poller.stop();
    audit.close();
    events.emit('stop');
    const jobsEnded = jobs.close();
    history.close();
    diagnoses.close();
    fleet.close();
    outbox.stop();
    alerts.close();
    await jobsEnded;
    store.close();
    await tracing.stop();
  }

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
    summaries: new Summaries(),
    placements: new Placements(),
    captures: new Captures(jobs),
    ...alerting,
    address,
    sample,
    stop,
  };
}
