import { Anchor } from '@mantine/core';
import { useThrottledCallback } from '@mantine/hooks';
import { notifications } from '@mantine/notifications';
import { useQueryClient } from '@tanstack/react-query';
import Link from 'next/link';
import { useEffect, useRef } from 'react';
import { links } from '@/lib/client/links';
import { onEvent } from '@/lib/client/live';
import { alertsKey, useAlerts, useFiringAlerts } from '@/lib/client/use-alerts';
import { useLiveInterval } from '@/lib/client/use-session';
import type { Alert } from '@/lib/model/alert';
import { notify, wantsNotifications } from './browser-notifications';
import { severities, worstFirst } from './severity';

/** The stream is reopened on each move between clusters, and an event can fall in between. */
const RECHECK_MS = 10_000;
const MOST_TOASTS = 3;

/** A round can change hundreds of alerts, each with an event. */
const GATHER_EVENTS_MS = 100;

function toast(alert: Alert, others = 0): void {
  const firing = alert.state === 'firing';
  if (!firing) notifications.hide(`${alert.id} firing`);
  const id = `${alert.id} ${alert.state}`;
  const title = `${firing ? 'Firing' : 'Resolved'}: ${alert.rule} on ${alert.cluster}${others ? `, and ${others} more` : ''}`;
  if (wantsNotifications()) notify(title, alert.summary, id, others ? links.alerts() : links.alert(alert.id));
  notifications.show({
    id,
    title,
    message: (
      <Anchor component={Link} href={others ? links.alerts() : links.alert(alert.id)} inherit c="dimmed" lineClamp={3}>
        {firing ? alert.summary : `While it fired: ${alert.summary}`}
      </Anchor>
    ),
    color: firing ? severities[alert.severity].color : 'var(--good)',
    autoClose: firing ? 10_000 : 6000,
    withBorder: true,
    closeButtonProps: { 'aria-label': 'Dismiss' },
  });
}

const newsOf = ({ state, severity }: Alert) => (state === 'firing' ? severity : state);

/** Keeps the list of alerts fresh, and announces each change in it, even one whose event was missed. */
export function AlertToasts() {
  const queries = useQueryClient();
  // A firing alert's summary quotes the latest figure, so it has to keep up with the page around it.
  const everyPoll = useLiveInterval();
  const anyFiring = useFiringAlerts().length > 0;
  const alerts = useAlerts((anyFiring && everyPoll) || RECHECK_MS).data;
  const known = useRef<Map<string, string> | null>(null);
  const refresh = useThrottledCallback(() => void queries.invalidateQueries({ queryKey: alertsKey }), GATHER_EVENTS_MS);
  useEffect(() => onEvent('alert', refresh), [refresh]);
  useEffect(() => {
    if (!alerts) return;
    const before = known.current;
    known.current = new Map(alerts.map((alert) => [alert.id, newsOf(alert)]));
    if (!before) return;
    const news = alerts.filter((alert) => alert.silencedUntil === null && before.get(alert.id) !== newsOf(alert));
    for (const state of ['resolved', 'firing']) {
      const changed = worstFirst(news.filter((alert) => alert.state === state));
      if (changed[0] && changed.length > MOST_TOASTS) toast(changed[0], changed.length - 1);
      else for (const alert of changed) toast(alert);
    }
  }, [alerts]);
  return null;
}
