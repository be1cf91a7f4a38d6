import type { ChannelOf } from '@/lib/config/channel-settings';
import type { Alert } from '@/lib/model/alert';
import { post } from './post';
import type { Receiver } from './receiver';
import { explain, linkTo, victimsOf } from './wording';

/** How long Alertmanager believes an alert without a reminder: long enough for Cachescope to restart. */
const BELIEVED_MS = 5 * 60_000;
const PATH = '/api/v2/alerts';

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
      },
      startsAt: new Date(Math.min(alert.startedAt, endsAt)).toISOString(),
      endsAt: new Date(endsAt).toISOString(),
      generatorURL: linkTo(baseUrl, [alert]),
    };
  };
  const postAll = (alerts: Alert[], baseUrl: string, signal: AbortSignal) =>
    post({ url, headers, body: JSON.stringify(alerts.map((alert) => postable(alert, baseUrl))), signal });

  return {
    remind: postAll,
    send({ alerts: [alert], was, baseUrl }, signal) {
      if (was === null || was === alert.severity) return postAll([alert], baseUrl, signal);
      // Routes match on severity, so it is a label; with a new one this is a new alert, and the old one has to end.
      const former = { ...alert, severity: was, resolvedAt: alert.resolvedAt ?? Date.now() };
      return postAll(alert.resolvedAt === null ? [alert, former] : [former], baseUrl, signal);
    },
  };
}
