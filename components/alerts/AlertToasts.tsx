import { Anchor } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { useQueryClient } from '@tanstack/react-query';
import Link from 'next/link';
import { useEffect, useRef } from 'react';
import { links } from '@/lib/client/links';
import { onEvent } from '@/lib/client/live';
import { alertsKey, useAlerts, useFiringAlerts } from '@/lib/client/use-alerts';
import { useLiveInterval } from '@/lib/client/use-session';
import type { Alert } from '@/lib/model/alert';
import { severities, worstFirst } from './severity';

/** The stream is reopened on each move between clusters, and an event can fall in between. */
const RECHECK_MS = 10_000;
const MOST_TOASTS = 3;

function toast(alert: Alert, others = 0): void {
  const firing = alert.state === 'firing';
  if (!firing) notifications.hide(`${alert.id} firing`);
  notifications.show({
    id: `${alert.id} ${alert.state}`,
    title: `${firing ? 'Firing' : 'Resolved'}: ${alert.rule} on ${alert.cluster}${others ? `, and ${others} more` : ''}`,
    message: (
      <Anchor component={Link} href={links.alerts()} inherit c="dimmed">
        {firing ? alert.summary : `While it fired: ${alert.summary}`}
      </Anchor>
    ),
    color: firing ? severities[alert.severity].color : 'var(--good)',
    autoClose: firing ? 10_000 : 6000,
    withBorder: true,
    closeButtonProps: { 'aria-label': 'Dismiss' },
  });
}

/** Keeps the list of alerts fresh, and announces each change in it, even one whose event was missed. */
export function AlertToasts() {
  const queries = useQueryClient();
  // A firing alert's summary quotes the latest figure, so it has to keep up with the page around it.
  const everyPoll = useLiveInterval();
  const anyFiring = useFiringAlerts().length > 0;
  const alerts = useAlerts((anyFiring && everyPoll) || RECHECK_MS).data;
  const known = useRef<Map<string, Alert['state']> | null>(null);
  useEffect(() => onEvent('alert', () => void queries.invalidateQueries({ queryKey: alertsKey })), [queries]);
  useEffect(() => {
    if (!alerts) return;
    const before = known.current;
    known.current = new Map(alerts.map(({ id, state }) => [id, state]));
    if (!before) return;
    for (const state of ['resolved', 'firing']) {
      const changed = worstFirst(alerts.filter((alert) => alert.state === state && before.get(alert.id) !== state));
      if (changed[0] && changed.length > MOST_TOASTS) toast(changed[0], changed.length - 1);
      else for (const alert of changed) toast(alert);
    }
  }, [alerts]);
  return null;
}
