import { Group, Text } from '@mantine/core';
import { HealthIcon } from '@/components/cluster/Health';
import { type Cluster, Health } from '@/lib/model/cluster';
import { sumKnown } from '@/lib/model/metrics';
import { countOf, formatBytes, formatRate } from '@/lib/model/units';

const MOST_NAMED = 3;
const list = new Intl.ListFormat('en-US');

function verdictOf(clusters: Cluster[]): [Health, string] {
  const rank = ({ health }: Cluster) => Health.options.indexOf(health);
  const troubled = clusters
    .filter(({ health }) => health !== 'healthy' && health !== 'pending')
    .sort((a, b) => rank(b) - rank(a));
  if (troubled[0]) {
    const who =
      troubled.length > MOST_NAMED ? countOf(troubled.length, 'cluster') : list.format(troubled.map(({ id }) => id));
    return [troubled[0].health, `${who} ${troubled.length === 1 ? 'needs' : 'need'} attention`];
  }
  const pending = clusters.filter(({ health }) => health === 'pending').length;
  return pending ? ['pending', `Connecting to ${countOf(pending, 'cluster')}`] : ['healthy', 'Everything is healthy'];
}

/** Is anything wrong, and where? */
export function Verdict({ clusters }: { clusters: Cluster[] }) {
  const [health, verdict] = verdictOf(clusters);
  const sum = (of: (cluster: Cluster) => number | null) => sumKnown(clusters.map(of));
  return (
    <Group justify="space-between" gap={4}>
      <Group gap={8} wrap="nowrap" role="status">
        <HealthIcon health={health} />
        <Text size="lg" fw={600}>
          {verdict}
        </Text>
      </Group>
      <Text size="sm" c="dimmed">
        {sum(({ coverage }) => coverage.up)} of {countOf(sum(({ coverage }) => coverage.nodes) ?? 0, 'node')} up ·{' '}
        {formatRate(sum(({ totals }) => totals.opsPerSec))} operations ·{' '}
        {formatBytes(sum(({ totals }) => totals.usedBytes))} used
      </Text>
    </Group>
  );
}
