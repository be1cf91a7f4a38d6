import { Anchor, Table, Text } from '@mantine/core';
import Link from 'next/link';
import { ColumnHeader, type Heading, type Sorting } from '@/components/ui/ColumnHeader';
import { withQuery } from '@/lib/client/api';
import { links } from '@/lib/client/links';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Node } from '@/lib/model/cluster';
import type { MetricName, Metrics } from '@/lib/model/metrics';
import { formatBytes, formatCount, formatDuration, formatMillis, formatPercent, formatRate } from '@/lib/model/units';
import classes from './cluster.module.css';
import { HealthMark, NodeStatus } from './Health';
import type { RankedNode } from './worst-first';

const column = (id: MetricName, header: string, width: number, show: (metrics: Metrics) => string) =>
  ({ id, header, width, show, numeric: true, sorts: id === 'hitRatio' ? 'ascending' : 'descending' }) as const;

export const columns = [
  column('hitRatio', 'Hit ratio', 88, ({ hitRatio }) => formatPercent(hitRatio)),
  column('opsPerSec', 'Operations', 100, ({ opsPerSec }) => formatRate(opsPerSec)),
  column(
    'usedBytes',
    'Memory',
    144,
    ({ usedBytes, limitBytes }) =>
      formatBytes(usedBytes) + (limitBytes === null ? '' : ` of ${formatBytes(limitBytes)}`),
  ),
  column('items', 'Items', 96, ({ items }) => formatCount(items)),
  column('evictionsPerSec', 'Evictions', 92, ({ evictionsPerSec }) => formatRate(evictionsPerSec)),
  column('connections', 'Connections', 108, ({ connections }) => formatCount(connections)),
  column('latencyMs', 'Latency', 88, ({ latencyMs }) => formatMillis(latencyMs)),
  column('uptimeSec', 'Uptime', 104, ({ uptimeSec }) => formatDuration(uptimeSec)),
];
const headings: Heading[] = [
  { id: 'node', header: 'Node', sorts: 'ascending' },
  { id: 'status', header: 'Status', width: 116, sorts: 'descending' },
  ...columns,
];

export const tableMetrics: MetricName[] = [
  ...columns.map(({ id }) => id),
  'limitBytes',
  'replicationBroken',
  'replicationLagSec',
];

function describeRole(role: Node['role'], metrics: Metrics | null = null): string {
  if (metrics?.replicationBroken) return `${role}, link down`;
  return metrics?.replicationLagSec == null ? role : `${role}, lag ${formatDuration(metrics.replicationLagSec)}`;
}

type Software = Pick<Node, 'product' | 'version' | 'role'> & Partial<Pick<Node, 'metrics'>>;

export const describeSoftware = ({ product, version, role, metrics }: Software): string =>
  [product, version, role !== 'primary' && `(${describeRole(role, metrics)})`].filter(Boolean).join(' ');

export function NodeTable({ nodes, ...sorting }: { nodes: RankedNode[] } & Sorting) {
  const range = useUrlState()[0].get('range');
  return (
    <Table.ScrollContainer minWidth={1090} type="native">
      <Table layout="fixed" fz="sm" highlightOnHover borderColor="var(--line)" className={classes.sortable}>
        <Table.Thead>
          <Table.Tr>
            {headings.map((heading) => (
              <ColumnHeader key={heading.id} column={heading} {...sorting} />
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {nodes.map(({ cluster, health, node: { metrics, ...node } }) => (
            <Table.Tr key={node.id}>
              <Table.Td style={{ overflowWrap: 'anywhere' }}>
                <Anchor
                  component={Link}
                  href={withQuery(links.node(cluster, node.id), { range })}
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
                {node.status === 'up' && health !== 'healthy' ? (
                  <HealthMark health={health} />
                ) : (
                  <NodeStatus status={node.status} />
                )}
              </Table.Td>
              {metrics && node.status === 'up' ? (
                columns.map(({ id, show }) => (
                  <Table.Td key={id} ta="right">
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
