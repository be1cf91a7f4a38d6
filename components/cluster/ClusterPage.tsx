'use client';

import { Skeleton, Stack } from '@mantine/core';
import { Section } from '@/components/ui/Section';
import { useNodeMetrics } from '@/lib/client/live';
import { useFiringAlerts } from '@/lib/client/use-alerts';
import { useCluster } from '@/lib/client/use-clusters';
import { HeatMap } from './HeatMap';
import { FEWEST_MAPPED, useHeatMetric } from './heat-scale';
import { ListFilter } from './ListFilter';
import { Monitor } from './Monitor';
import { columns, describeSoftware, NodeTable, tableMetrics } from './NodeTable';
import { Pager } from './Pager';
import { useListing } from './use-listing';
import { type RankedNode, rankedNodes, troubleOf, worstFirst } from './worst-first';

const listing = {
  size: 20,
  keyOf: ({ key }: RankedNode) => key,
  textOf: ({ node, health }: RankedNode) => `${node.address} ${node.status} ${health} ${describeSoftware(node)}`,
  values: {
    node: ({ node }: RankedNode) => node.address,
    status: ({ health }: RankedNode) => troubleOf(health),
    ...Object.fromEntries(columns.map(({ id }) => [id, ({ node }: RankedNode) => node.metrics?.[id] ?? null])),
  },
};

export function ClusterPage() {
  const nodes = rankedNodes([useCluster()], useFiringAlerts());
  const many = nodes.length >= FEWEST_MAPPED;
  const heat = useHeatMetric();
  const arrived = useNodeMetrics({ metrics: [...new Set(many ? [...tableMetrics, heat] : tableMetrics)] });
  const { page, pager, sorting, filtered, handlers } = useListing(worstFirst(nodes), listing);
  return (
    <Stack gap="sm">
      <Monitor>{many && <HeatMap nodes={nodes} arrived={arrived} />}</Monitor>
      <Section
        title="Nodes"
        hint={`${sorting.sort ? '' : 'Worst first. '}Rates and hit ratio are of the last interval.`}
        actions={(many || filtered) && <ListFilter label="Filter nodes" />}
      >
        <Skeleton visible={!arrived} {...handlers}>
          <NodeTable nodes={page} {...sorting} />
        </Skeleton>
        {nodes.length > 0 && <Pager {...pager} noun="node" />}
      </Section>
    </Stack>
  );
}
