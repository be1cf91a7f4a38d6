'use client';

import { Stack } from '@mantine/core';
import { ListFilter } from '@/components/cluster/ListFilter';
import { Pager, usePageStart } from '@/components/cluster/Pager';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { useCluster } from '@/lib/client/use-clusters';
import { useReport } from '@/lib/client/use-report';
import { useUrlState } from '@/lib/client/use-url-state';
import { RawStats } from './RawStats';
import { ReportOrder, useReportOrder } from './ReportOrder';
import { ReportTable } from './ReportTable';

const COLUMNS = 6;

export function StatsPage() {
  const { id, nodes } = useCluster();
  const [params] = useUrlState();
  const [chosen, filter] = [params.get('node'), params.get('filter') ?? ''];
  const report = useReport(id, { filter, ...useReportOrder(), offset: usePageStart(COLUMNS), limit: COLUMNS });
  const node = nodes.find((each) => each.id === chosen) ?? nodes.find(({ status }) => status === 'up') ?? nodes[0];
  return (
    <Stack gap="sm">
      <Section
        title="Report"
        hint="Each server's own counters since it started or its statistics were reset. They include Cachescope's reads."
        actions={
          (nodes.length > COLUMNS || filter) && (
            <>
              <ListFilter label="Filter nodes" />
              <ReportOrder />
            </>
          )
        }
      >
        <Loaded query={report} height={860}>
          {(data) => (
            <>
              <ReportTable report={data} />
              {nodes.length > 0 && <Pager size={COLUMNS} count={data.matching} noun="node" />}
            </>
          )}
        </Loaded>
      </Section>
      {node && <RawStats node={node} />}
    </Stack>
  );
}
