import type { ChannelOf } from '@/lib/config/channel-settings';
import type { Alert } from '@/lib/model/alert';
import { post } from './post';
import type { Receiver } from './receiver';
import { explain, growthOf, linkTo, victimsOf } from './wording';

/** How long Alertmanager believes an alert without a reminder: long enough for Cachescope to restart. */
const BELIEVED_MS = 5 * 60_000;
/** Alertmanager keeps alerts in memory, so a restart before it has passed an end on would lose that end. */
const ENDS_REPEATED_MS = 5 * 60_000;
/** Far slower than reminders, as each repeat also ends the alert of a partner that still fires, until its next one. */
const REPEAT_ENDS_EVERY_MS = 60_000;
const PATH = '/api/v2/alerts';

const identityOf = ({ rule, cluster, address, severity }: Alert) => JSON.stringify([rule, cluster, address, severity]);

export function alertmanager({ url: base, headers, labels }: ChannelOf<'alertmanager'>): Receiver {
  const url = new URL(base);
  url.pathname = url.pathname.replace(/\/+$/, '').replace(PATH, '') + PATH;

  // Labels are the alert's identity. They hold nothing of this process, so the alerts of a pair of dashboards merge.
  const postable = (alert: Alert, baseUrl: string) => {
    const endsAt = alert.resolvedAt ?? Date.now() + BELIEVED_MS;
    return {
      labels: {
        ...labels,
        alertname: alert.rule,
        cluster: alert.cluster,
        instance: alert.address || undefined,
        severity: alert.severity,
      },
      annotations: {
        summary: alert.summary,
        description: explain(alert),
        cause: alert.diagnosis?.cause,
        victims: victimsOf(alert),
        growth: growthOf(alert),
      },
      startsAt: new Date(Math.min(alert.startedAt, endsAt)).toISOString(),
      endsAt: new Date(endsAt).toISOString(),
      generatorURL: linkTo(baseUrl, [alert]),
    };
  };
  const ends = new Map<string, { alert: Alert; firstAt: number; lastAt: number }>();

  async function postAll(alerts: Alert[], baseUrl: string, signal: AbortSignal) {
    const body = JSON.stringify(alerts.map((alert) => postable(alert, baseUrl)));
    const result = await post({ url, headers, body, signal });
    if (result.verdict === 'retry') return result;
    for (const alert of alerts) {
      const [identity, now] = [identityOf(alert), Date.now()];
      if (alert.resolvedAt === null || result.verdict !== 'delivered') ends.delete(identity);
      else ends.set(identity, { alert, firstAt: ends.get(identity)?.firstAt ?? now, lastAt: now });
    }
    return result;
  }

  return {
    remind: postAll,
    endsToRepeat(firing) {
      for (const alert of firing) ends.delete(identityOf(alert));
      for (const [identity, { firstAt }] of ends) if (Date.now() - firstAt > ENDS_REPEATED_MS) ends.delete(identity);
      return [...ends.values()].flatMap(({ alert, lastAt }) =>
        Date.now() - lastAt < REPEAT_ENDS_EVERY_MS ? [] : alert,
      );
    },
    send({ alerts: [alert], was, baseUrl }, signal) {
      if (was === null || was === alert.severity) return postAll([alert], baseUrl, signal);
      // Routes match on severity, so it is a label; with a new one this is a new alert, and the old one has to end.
      const former = { ...alert, severity: was, resolvedAt: alert.resolvedAt ?? Date.now() };
      return postAll(alert.resolvedAt === null ? [alert, former] : [former], baseUrl, signal);
    },
  };
}
