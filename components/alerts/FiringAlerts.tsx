import { Anchor, Text } from '@mantine/core';
import Link from 'next/link';
import { links } from '@/lib/client/links';
import { useAlerts } from '@/lib/client/use-alerts';
import type { Alert } from '@/lib/model/alert';
import { AlertState } from './AlertState';
import classes from './alerts.module.css';
import { worstFirst } from './severity';

/** The worst of the given alerts, in a strip that is always there and always of one height. `calm` is said when there is none. */
export function FiringAlerts({ alerts, calm }: { alerts: Alert[]; calm?: string | null }) {
  const { isPending, isError } = useAlerts();
  const [worst] = worstFirst(alerts);
  const none = isError ? 'Alerts could not be loaded' : isPending ? 'Loading alerts' : 'No alerts are firing';
  return (
    <section aria-label="Firing alerts" className={classes.firing} data-severity={worst?.severity}>
      {worst ? (
        <>
          <AlertState alert={worst} />
          <Link href={links.alert(worst.id)} prefetch={false} className={classes.summary} title={worst.summary}>
            {worst.summary}
          </Link>
        </>
      ) : (
        <Text size="sm" c="dimmed" fw={400} className={classes.summary} title={calm ?? undefined}>
          {calm ? `${none}. ${calm}` : none}
        </Text>
      )}
      {alerts.length > 1 && (
        <Anchor component={Link} href={links.alerts()} size="sm">
          {alerts.length - 1} more
        </Anchor>
      )}
    </section>
  );
}
