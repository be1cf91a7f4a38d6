import { Anchor, Table, Text } from '@mantine/core';
import Link from 'next/link';
import classes from '@/components/cluster/cluster.module.css';
import { HealthMark } from '@/components/cluster/Health';
import { ListFilter } from '@/components/cluster/ListFilter';
import { columns as nodeColumns } from '@/components/cluster/NodeTable';
import { Pager } from '@/components/cluster/Pager';
import { useListing } from '@/components/cluster/use-listing';
import { troubleOf } from '@/components/cluster/worst-first';
import { ColumnHeader, type Heading } from '@/components/ui/ColumnHeader';
import { Section } from '@/components/ui/Section';
import { links } from '@/lib/client/links';
import type { Cluster } from '@/lib/model/cluster';

const columns = nodeColumns.filter(({ id }) => id !== 'uptimeSec' && id !== 'latencyMs');
const headings: Heading[] = [
  { id: 'cluster', header: 'Cluster', sorts: 'ascending' },
  { id: 'health', header: 'Health', width: 116, sorts: 'descending' },
  { id: 'nodes', header: 'Nodes up', width: 104, numeric: true, sorts: 'descending' },
  ...columns,
];
const listing = {
  size: 25,
  keyOf: ({ id }: Cluster) => id,
  textOf: ({ id, engine, health }: Cluster) => `${id} ${engine} ${health}`,
  values: {
    cluster: ({ id }: Cluster) => id,
    health: ({ health }: Cluster) => troubleOf(health),
    nodes: ({ coverage }: Cluster) => coverage.up,
    ...Object.fromEntries(columns.map(({ id }) => [id, ({ totals }: Cluster) => totals[id]])),
  },
};

/** A line for each cluster. It needs no history, so it costs the same however many there are. */
export function ClusterTable({ clusters }: { clusters: Cluster[] }) {
  const { page, pager, sorting, handlers } = useListing(clusters, listing);
  return (
    <Section
      title="All clusters"
      hint="Totals are of the nodes that answer."
      actions={<ListFilter label="Filter clusters" />}
    >
      <Table.ScrollContainer minWidth={1040} type="native" {...handlers}>
        <Table layout="fixed" fz="sm" highlightOnHover borderColor="var(--line)" className={classes.sortable}>
          <Table.Thead>
            <Table.Tr>
              {headings.map((heading) => (
                <ColumnHeader key={heading.id} column={heading} {...sorting} />
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {page.map(({ id, engine, health, coverage, totals }) => (
              <Table.Tr key={id}>
                <Table.Td style={{ overflowWrap: 'anywhere' }}>
                  <Anchor component={Link} href={links.cluster(id)} prefetch={false} size="sm">
                    {id}
                  </Anchor>{' '}
                  <Text span size="xs" c="dimmed">
                    {engine}
                  </Text>
                </Table.Td>
                <Table.Td>
                  <HealthMark health={health} />
                </Table.Td>
                <Table.Td ta="right">
                  {coverage.up} of {coverage.nodes}
                </Table.Td>
                {columns.map((column) => (
                  <Table.Td key={column.id} ta="right">
                    {column.show(totals)}
                  </Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Table.ScrollContainer>
      <Pager {...pager} noun="cluster" />
    </Section>
  );
}
