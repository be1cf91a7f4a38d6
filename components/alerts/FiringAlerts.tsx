import { Anchor } from '@mantine/core';
import Link from 'next/link';
import { links } from '@/lib/client/links';
import type { Alert } from '@/lib/model/alert';
import { AlertList } from './AlertList';
import classes from './alerts.module.css';
import { worstFirst } from './severity';

const SHOWN = 4;

/** The worst few of the given alerts, for the top of a page. Nothing when there are none. */
export function FiringAlerts({ alerts }: { alerts: Alert[] }) {
  const sorted = worstFirst(alerts);
  if (!sorted[0]) return null;
  return (
    <section aria-label="Firing alerts" className={classes.firing} data-severity={sorted[0].severity}>
      <AlertList alerts={sorted.slice(0, SHOWN)} />
      {sorted.length > SHOWN && (
        <Anchor component={Link} href={links.alerts()} size="sm" c="var(--accent)" display="block" mt="xs">
          Show {sorted.length - SHOWN} more
        </Anchor>
      )}
    </section>
  );
}
