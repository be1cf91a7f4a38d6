import { Anchor, Table, Text } from '@mantine/core';
import Link from 'next/link';
import { withQuery } from '@/lib/client/api';
import { links } from '@/lib/client/links';
import { useCluster } from '@/lib/client/use-clusters';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Node } from '@/lib/model/cluster';
import type { Metrics } from '@/lib/model/metrics';
import { formatBytes, formatCount, formatDuration, formatMillis, formatPercent, formatRate } from '@/lib/model/units';
import { NodeStatus } from './Health';

const columns: [title: string, width: number, show: (metrics: Metrics) => string][] = [
  ['Hit ratio', 80, ({ hitRatio }) => formatPercent(hitRatio)],
  ['Operations', 96, ({ opsPerSec }) => formatRate(opsPerSec)],
  [
    'Memory',
    144,
    ({ usedBytes, limitBytes }) =>
      formatBytes(usedBytes) + (limitBytes === null ? '' : ` of ${formatBytes(limitBytes)}`),
  ],
  ['Items', 96, ({ items }) => formatCount(items)],
  ['Evictions', 88, ({ evictionsPerSec }) => formatRate(evictionsPerSec)],
  ['Connections', 104, ({ connections }) => formatCount(connections)],
  ['Latency', 88, ({ latencyMs }) => formatMillis(latencyMs)],
  ['Uptime', 104, ({ uptimeSec }) => formatDuration(uptimeSec)],
];

function describeRole(role: Node['role'], metrics: Metrics | null = null): string {
  if (metrics?.replicationBroken) return `${role}, link down`;
  return metrics?.replicationLagSec == null ? role : `${role}, lag ${formatDuration(metrics.replicationLagSec)}`;
}

type Software = Pick<Node, 'product' | 'version' | 'role'> & Partial<Pick<Node, 'metrics'>>;

export const describeSoftware = ({ product, version, role, metrics }: Software): string =>
  [product, version, role !== 'primary' && `(${describeRole(role, metrics)})`].filter(Boolean).join(' ');

export function NodeTable() {
  const cluster = useCluster();
  const range = useUrlState()[0].get('range');
  return (
    <Table.ScrollContainer minWidth={1090} type="native">
      <Table layout="fixed" fz="sm" highlightOnHover borderColor="var(--line)">
        <Table.Thead c="dimmed" fz="xs">
          <Table.Tr>
            <Table.Th fw={500}>Node</Table.Th>
            <Table.Th fw={500} w={116}>
              Status
            </Table.Th>
            {columns.map(([title, width]) => (
              <Table.Th key={title} fw={500} w={width} ta="right">
                {title}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {cluster.nodes.map(({ metrics, ...node }) => (
            <Table.Tr key={node.id}>
              <Table.Td style={{ overflowWrap: 'anywhere' }}>
                <Anchor
                  component={Link}
                  href={withQuery(links.node(cluster.id, node.id), { range })}
                  prefetch={false}
                  size="sm"
                  ff="monospace"
                  c="var(--accent)"
                >
                  {node.address}
                </Anchor>
                <Text size="xs" c="dimmed">
                  {describeSoftware({ ...node, metrics })}
                </Text>
              </Table.Td>
              <Table.Td>
                <NodeStatus status={node.status} />
              </Table.Td>
              {metrics && node.status === 'up' ? (
                columns.map(([title, , show]) => (
                  <Table.Td key={title} ta="right">
                    {show(metrics)}
                  </Table.Td>
                ))
              ) : (
                <Table.Td colSpan={columns.length} c={node.status === 'down' ? 'var(--critical)' : 'dimmed'}>
                  {node.error?.message ?? node.capabilities.stats.reason ?? 'Waiting for its first sample.'}
                </Table.Td>
              )}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}
