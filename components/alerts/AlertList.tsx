import { Anchor, Group, Text } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import Link from 'next/link';
import { formatMoment } from '@/components/ui/time';
import { links } from '@/lib/client/links';
import { useLive } from '@/lib/client/live';
import type { Alert } from '@/lib/model/alert';
import { formatDuration } from '@/lib/model/units';
import classes from './alerts.module.css';
import { severities } from './severity';

const resolved = { label: 'Resolved', icon: CircleCheck, color: 'var(--good)' };

function leadsOf({ rule, cluster, node }: Alert): [text: string, href: string][] {
  const leads: [string, string][] = [['Open the node', links.node(cluster, node)]];
  if (rule === 'evictions') leads.push(['See its memory', links.memory(cluster, { node })]);
  return leads;
}

function AlertRow({ alert }: { alert: Alert }) {
  const until = useLive((live) => alert.resolvedAt ?? live.sample?.time) ?? alert.startedAt;
  const firing = alert.state === 'firing';
  const { label, icon: Icon, color } = firing ? severities[alert.severity] : resolved;
  return (
    <li className={classes.row}>
      <span className={classes.state} style={{ color }}>
        <Icon size={15} aria-hidden /> {label}
      </span>
      <div className={classes.what}>
        <Text size="sm" fw={500}>
          {alert.summary}
        </Text>
        {alert.diagnosis && <Text size="sm">{alert.diagnosis.advice}</Text>}
        <Group gap="sm" fz="xs" style={{ rowGap: 0 }}>
          <Text inherit c="dimmed">
            Rule: {alert.rule}
          </Text>
          {leadsOf(alert).map(([text, href]) => (
            <Anchor key={text} component={Link} href={href} prefetch={false} inherit c="var(--accent)" fw={500}>
              {text}
            </Anchor>
          ))}
        </Group>
      </div>
      <div className={classes.when}>
        <Text size="sm">
          {firing ? 'Firing for' : 'Lasted'} {formatDuration((until - alert.startedAt) / 1000)}
        </Text>
        <Text size="xs" c="dimmed">
          from {formatMoment(alert.startedAt)}
        </Text>
      </div>
    </li>
  );
}

export function AlertList({ alerts }: { alerts: Alert[] }) {
  return (
    <ul className={classes.list}>
      {alerts.map((alert) => (
        <AlertRow key={alert.id} alert={alert} />
      ))}
    </ul>
  );
}
