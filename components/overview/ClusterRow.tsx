import { Group, Text, Title } from '@mantine/core';
import Link from 'next/link';
import { Figures } from '@/components/cluster/Figures';
import { describeCoverage, HealthMark } from '@/components/cluster/Health';
import { ReadOnlyMark } from '@/components/shell/ReadOnlyMark';
import { links } from '@/lib/client/links';
import { useHistory } from '@/lib/client/use-history';
import type { Alert } from '@/lib/model/alert';
import type { Cluster } from '@/lib/model/cluster';
import classes from './overview.module.css';

const SPARKLINE_MS = 15 * 60_000;

export function ClusterRow({ cluster, alerts }: { cluster: Cluster; alerts: Alert[] }) {
  const { timeline } = useHistory(cluster.id, SPARKLINE_MS);
  return (
    <section aria-label={cluster.id} className={classes.cluster} data-health={cluster.health}>
      <div className={classes.identity}>
        <div>
          <Title order={2} fz="lg">
            <Link href={links.cluster(cluster.id)}>{cluster.id}</Link>
          </Title>
          <Text size="xs" c="dimmed">
            {cluster.discovery.source ?? cluster.engine} · {describeCoverage(cluster)}
          </Text>
        </div>
        <Group gap={6}>
          <HealthMark health={cluster.health} />
          {cluster.readOnly && <ReadOnlyMark />}
        </Group>
      </div>
      <Figures brief metrics={cluster.totals} timeline={timeline} alerts={alerts} />
    </section>
  );
}
