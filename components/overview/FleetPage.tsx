'use client';

import { Skeleton, Stack, Text, Title } from '@mantine/core';
import { FiringAlerts } from '@/components/alerts/FiringAlerts';
import { useFiringAlerts } from '@/lib/client/use-alerts';
import { useClusters } from '@/lib/client/use-clusters';
import { ClusterRow } from './ClusterRow';
import { Verdict } from './Verdict';
import { Welcome } from './Welcome';

export function FleetPage() {
  const clusters = useClusters();
  const alerts = useFiringAlerts();
  if (clusters?.length === 0) return <Welcome />;
  return (
    <Stack gap="sm">
      <Title order={1}>Fleet</Title>
      {!clusters && <Skeleton height={420} role="status" aria-label="Loading" />}
      {clusters && (
        <>
          <Verdict clusters={clusters} />
          <FiringAlerts alerts={alerts} />
          {clusters.map((cluster) => (
            <ClusterRow
              key={cluster.id}
              cluster={cluster}
              alerts={alerts.filter((alert) => alert.cluster === cluster.id)}
            />
          ))}
          <Text size="xs" c="dimmed">
            Rates and hit ratios are of the last interval. Sparklines start at zero and cover up to 15 minutes.
          </Text>
        </>
      )}
    </Stack>
  );
}
