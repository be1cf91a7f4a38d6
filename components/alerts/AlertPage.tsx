'use client';

import { Anchor, Group, Stack, Text, Title } from '@mantine/core';
import { ArrowLeft } from 'lucide-react';
import Link from 'next/link';
import { MetricChart } from '@/components/charts/MetricChart';
import { DiagnosisPanel } from '@/components/diagnosis/DiagnosisPanel';
import { NotFound } from '@/components/shell/NotFound';
import { Loaded } from '@/components/ui/Loaded';
import { formatMoment } from '@/components/ui/time';
import { ApiError } from '@/lib/client/api';
import { links } from '@/lib/client/links';
import { useAlert } from '@/lib/client/use-alerts';
import { useLiveInterval } from '@/lib/client/use-session';
import type { Alert } from '@/lib/model/alert';
import { AlertActions } from './AlertActions';
import { AlertDuration, AlertState, handlingOf, symptomOf } from './AlertState';

/** How much of the time before and after an alert its chart shows. */
const MARGIN_MS = 5 * 60_000;

function leadsOf({ metric, cluster, node }: Alert): [text: string, href: string][] {
  if (!node) return [['Open the cluster', links.cluster(cluster)]];
  const leads: [string, string][] = [['Open the node', links.node(cluster, node)]];
  if (/evictions|memory|Bytes|refusedWrites/.test(metric))
    leads.push(['See its memory', links.memory(cluster, { node })]);
  if (/connection/i.test(metric)) leads.push(['See its connections', links.connections(cluster, { node })]);
  return leads;
}

function AlertChart({ alert }: { alert: Alert }) {
  // A restart or a lost cluster has no line of its own; the traffic shows when it began.
  const own = alert.metric === 'restarted' || alert.metric === 'found' ? null : alert.metric;
  const end = alert.resolvedAt === null ? null : alert.resolvedAt + MARGIN_MS;
  return (
    <MetricChart
      cluster={alert.cluster}
      node={alert.node || null}
      metric={own ?? 'opsPerSec'}
      from={alert.startedAt - MARGIN_MS}
      to={end !== null && end < Date.now() ? end : null}
      threshold={own && alert.threshold}
    />
  );
}

function AlertDetails({ alert }: { alert: Alert }) {
  return (
    <>
      <Group justify="space-between" gap="xs">
        <Group gap="sm" miw={0} style={{ rowGap: 2 }}>
          <Title order={1} style={{ overflowWrap: 'anywhere' }}>
            {alert.rule} on {alert.cluster}
          </Title>
          <AlertState alert={alert} />
        </Group>
        <AlertActions alert={alert} />
      </Group>
      <Stack gap={4}>
        <Text size="lg" style={{ overflowWrap: 'anywhere' }}>
          {alert.state === 'resolved' && 'While it fired: '}
          {symptomOf(alert)}
        </Text>
        <Group gap="sm" fz="sm" style={{ rowGap: 0 }}>
          <Text inherit c="dimmed">
            <AlertDuration alert={alert} />
            {[`, from ${formatMoment(alert.startedAt)}`, ...handlingOf(alert)].join(' · ')}
          </Text>
          {leadsOf(alert).map(([text, href]) => (
            <Anchor key={text} component={Link} href={href} prefetch={false} inherit fw={500}>
              {text}
            </Anchor>
          ))}
        </Group>
      </Stack>
      <DiagnosisPanel alert={alert} chart={<AlertChart alert={alert} />} />
    </>
  );
}

export function AlertPage({ id }: { id: string }) {
  const query = useAlert(id, useLiveInterval());
  if (query.error instanceof ApiError && query.error.code === 'not-found') {
    return (
      <NotFound title="There is no such alert">
        The address is mistyped, or the alert is old and has been removed.
      </NotFound>
    );
  }
  return (
    <Stack gap={4}>
      <Anchor component={Link} href={links.alerts()} size="sm" c="dimmed" w="fit-content">
        <ArrowLeft size={13} style={{ verticalAlign: -2 }} aria-hidden /> All alerts
      </Anchor>
      <Loaded query={query} height={480}>
        {(alert) => <AlertDetails alert={alert} />}
      </Loaded>
    </Stack>
  );
}
