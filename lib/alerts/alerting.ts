import type { Logger } from 'pino';
import type { Settings } from '@/lib/config/settings';
import type { Alert } from '@/lib/model/alert';
import type { Store } from '@/lib/store/store';
import { Alerts } from './alerts';
import { Outbox } from './delivery/outbox';
import { SavedChannels } from './delivery/saved-channels';
import { Diagnoses, type DiagnosisSources } from './diagnosis/diagnoses';
import { RuleBook } from './rule-book';

interface AlertingNeeds extends DiagnosisSources {
  store: Store;
  log: Logger;
  settings(): Settings;
  /** Where a message's links lead. */
  baseUrl(): string;
  onChange(alert: Alert): void;
}

/** Joins the rules, the diagnosis and delivery. */
export function buildAlerting({ store, log, settings, baseUrl, onChange, ...sources }: AlertingNeeds) {
  const { dataDir } = settings();
  const diagnoses = new Diagnoses(sources);
  const rules = new RuleBook(dataDir, () => settings().alerts.rules);
  const savedChannels: SavedChannels = new SavedChannels(
    dataDir,
    () => settings().alerts.channels,
    () => outbox.sync(),
  );
  const outbox: Outbox = new Outbox(store, {
    channels: () => savedChannels.all(),
    firing: () => alerts.firing(),
    baseUrl,
    pollMs: () => settings().poll,
    onTrouble: ({ channel, outcome, detail }) =>
      log.warn({ channel, outcome }, `An alert was not delivered. ${detail}`),
  });
  const alerts: Alerts = new Alerts({
    store,
    rules,
    announcer: outbox,
    explain: (cluster, node, windowMs) => diagnoses.explain(cluster, node, windowMs),
    routine: (cluster, node) => diagnoses.verdict(cluster, node)?.kind === 'routine',
    onChange: (alert) => {
      log.info({ rule: alert.rule, state: alert.state }, alert.summary);
      onChange(alert);
    },
  });
  for (const { problem } of [rules, savedChannels]) if (problem) log.error(problem);
  return { diagnoses, rules, savedChannels, outbox, alerts };
}
