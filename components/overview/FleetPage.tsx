'use client';

import { Skeleton, Stack, Text, Title } from '@mantine/core';
import { FiringAlerts } from '@/components/alerts/FiringAlerts';
import { HeatMap } from '@/components/cluster/HeatMap';
import { FEWEST_MAPPED, useHeatMetric } from '@/components/cluster/heat-scale';
import { useHeldOrder } from '@/components/cluster/use-held-order';
import { rankedNodes, worstFirst } from '@/components/cluster/worst-first';
import { useNodeMetrics } from '@/lib/client/live';
import { useFiringAlerts } from '@/lib/client/use-alerts';
import { useClusters } from '@/lib/client/use-clusters';
import type { Alert } from '@/lib/model/alert';
import type { Cluster } from '@/lib/model/cluster';
import { ClusterRow } from './ClusterRow';
import { ClusterTable } from './ClusterTable';
import { Verdict } from './Verdict';
import { Welcome } from './Welcome';

/** Each card asks for its cluster's history. Past this many, only the worst have one, and a table lists them all. */
const MOST_CARDS = 8;
const WORST_CARDS = 2;

function FleetHeatMap({ clusters, alerts }: { clusters: Cluster[]; alerts: Alert[] }) {
  const arrived = useNodeMetrics({ metrics: [useHeatMetric()], everyCluster: true });
  return <HeatMap nodes={rankedNodes(clusters, alerts)} arrived={arrived} />;
}

export function FleetPage() {
  const clusters = useClusters();
  const alerts = useFiringAlerts();
  const ranked = worstFirst(clusters ?? []);
  const [held, handlers] = useHeldOrder(ranked, ({ id }) => id);
  if (clusters?.length === 0) return <Welcome />;
  const many = ranked.length > MOST_CARDS;
  const nodes = ranked.reduce((sum, { coverage }) => sum + coverage.nodes, 0);
  return (
    <Stack gap="sm">
      <Title order={1}>Fleet</Title>
      {!clusters && <Skeleton height={420} role="status" aria-label="Loading" />}
      {clusters && (
        <>
          <Verdict clusters={clusters} />
          <FiringAlerts alerts={alerts} />
          <Stack gap="sm" {...handlers}>
            {held.slice(0, many ? WORST_CARDS : MOST_CARDS).map((cluster) => (
              <ClusterRow
                key={cluster.id}
                cluster={cluster}
                alerts={alerts.filter((alert) => alert.cluster === cluster.id)}
              />
            ))}
          </Stack>
          {nodes >= 2 * FEWEST_MAPPED && <FleetHeatMap clusters={clusters} alerts={alerts} />}
          {many && <ClusterTable clusters={ranked} />}
          <Text size="xs" c="dimmed">
            Worst first. Rates and hit ratios are of the last interval. Sparklines start at zero and cover up to 15
            minutes.
          </Text>
        </>
      )}
    </Stack>
  );
}
