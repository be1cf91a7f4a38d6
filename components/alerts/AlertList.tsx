import { Button, Text } from '@mantine/core';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { formatMoment } from '@/components/ui/time';
import { links } from '@/lib/client/links';
import type { Alert } from '@/lib/model/alert';
import { countOf, formatPercent } from '@/lib/model/units';
import { AlertDuration, AlertState, handlingOf, symptomOf } from './AlertState';
import classes from './alerts.module.css';

const GROUPS_A_PAGE = 15;
/** More alerts of one rule and cluster than this are folded into one row. */
const MOST_UNFOLDED = 3;
const VICTIMS_NAMED = 3;

function AlertRow({ alert, children }: { alert: Alert; children?: ReactNode }) {
  const { diagnosis } = alert;
  const victims = diagnosis?.victims.slice(0, VICTIMS_NAMED) ?? [];
  return (
    <li className={classes.row}>
      <AlertState alert={alert} />
      <div className={classes.what}>
        <Text
          component={Link}
          href={links.alert(alert.id)}
          prefetch={false}
          className={classes.summary}
          fz="sm"
          fw={500}
          display="block"
        >
          {symptomOf(alert)}
        </Text>
        {diagnosis && (
          <Text size="sm">
            {diagnosis.explanation}{' '}
            {alert.state === 'firing' && !alert.summary.includes(diagnosis.advice) && diagnosis.advice}
          </Text>
        )}
        <Text size="xs" c="dimmed">
          {[`Rule: ${alert.rule}`, ...handlingOf(alert)].join(' · ')}
          {victims.length > 0 && ' · Victims, from a sample:'}
          {victims.map(({ namespace, share }) => (
            <span key={namespace}>
              {' '}
              <Text span inherit ff="monospace" c="var(--mantine-color-text)">
                {namespace || '(no namespace)'}
              </Text>{' '}
              {formatPercent(share)}
            </span>
          ))}
        </Text>
        {children}
      </div>
      <div className={classes.when}>
        <Text size="sm">
          <AlertDuration alert={alert} />
        </Text>
        <Text size="xs" c="dimmed">
          from {formatMoment(alert.startedAt)}
        </Text>
      </div>
    </li>
  );
}

function AlertGroup({ alerts }: { alerts: Alert[] }) {
  const [open, setOpen] = useState(false);
  const folds = alerts.length > MOST_UNFOLDED;
  return (folds && !open ? alerts.slice(0, 1) : alerts).map((alert, index) => (
    <AlertRow key={alert.id} alert={alert}>
      {folds && index === 0 && (
        <Button size="compact-xs" variant="default" mt={6} aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? 'Hide' : 'Show'} {countOf(alerts.length - 1, 'more alert')} of {alert.rule} on {alert.cluster}
        </Button>
      )}
    </AlertRow>
  ));
}

/** Keeps the given order, but gathers the alerts of one rule and cluster behind the first of them. */
export function AlertList({ alerts }: { alerts: Alert[] }) {
  const [shown, setShown] = useState(GROUPS_A_PAGE);
  const groups = new Map<string, Alert[]>();
  for (const alert of alerts) {
    const key = `${alert.rule} ${alert.cluster}`;
    groups.set(key, [...(groups.get(key) ?? []), alert]);
  }
  return (
    <>
      <ul className={classes.list}>
        {[...groups].slice(0, shown).map(([key, group]) => (
          <AlertGroup key={key} alerts={group} />
        ))}
      </ul>
      {groups.size > shown && (
        <Button size="xs" variant="default" mt="sm" onClick={() => setShown(shown + GROUPS_A_PAGE)}>
          Show more
        </Button>
      )}
    </>
  );
}
