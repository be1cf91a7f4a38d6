import type { ChannelOf } from '@/lib/config/channel-settings';
import { post } from './post';
import type { Message, Receiver } from './receiver';
import { clip, explain, growthOf, linkTo, victimsOf } from './wording';

const MOST_IN_SUMMARY = 1024;

function eventOf({ kind, alerts: [alert], baseUrl }: Message) {
  const dedup_key = `cachescope-${alert.id}`;
  if (kind === 'resolved') return { event_action: 'resolve', dedup_key };
  if (kind === 'acknowledged') return { event_action: 'acknowledge', dedup_key };
  const { diagnosis } = alert;
  return {
    event_action: 'trigger',
    dedup_key,
    payload: {
      summary: clip(explain(alert), MOST_IN_SUMMARY),
      source: alert.address || alert.cluster,
      severity: alert.severity,
      timestamp: new Date(alert.startedAt).toISOString(),
      group: alert.cluster,
      class: alert.rule,
      custom_details: {
        value: alert.value,
        cause: diagnosis?.cause,
        victims: victimsOf(alert),
        growth: growthOf(alert),
        advice: diagnosis?.advice,
      },
    },
    links: [{ href: linkTo(baseUrl, [alert]), text: 'Open in Cachescope' }],
  };
}

export const pagerduty = ({ url, routingKey }: ChannelOf<'pagerduty'>): Receiver => ({
  gapMs: 500,
  async send(message, signal) {
    const enqueue = (what: Message) =>
      post({ url, body: JSON.stringify({ routing_key: routingKey, ...eventOf(what) }), signal });
    const result = await enqueue(message);
    if (message.kind !== 'test' || result.verdict !== 'delivered') return result;
    const closed = await enqueue({ ...message, kind: 'resolved' });
    if (closed.verdict === 'delivered') return closed;
    return { ...closed, detail: `The test incident was opened, but is still to be resolved. ${closed.detail}` };
  },
});
