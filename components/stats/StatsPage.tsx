'use client';

import { Stack } from '@mantine/core';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { useCluster } from '@/lib/client/use-clusters';
import { useReport } from '@/lib/client/use-report';
import { useUrlState } from '@/lib/client/use-url-state';
import { RawStats } from './RawStats';
import { ReportTable } from './ReportTable';

export function StatsPage() {
  const { id, nodes } = useCluster();
  const report = useReport(id);
  const chosen = useUrlState()[0].get('node');
  const node = nodes.find((each) => each.id === chosen) ?? nodes.find(({ status }) => status === 'up') ?? nodes[0];
  return (
    <Stack gap="sm">
      <Section
        title="Report"
        hint="Each server's own counters since it started or its statistics were reset. They include Cachescope's reads."
      >
        <Loaded query={report} height={860}>
          {(data) => <ReportTable report={data} />}
        </Loaded>
      </Section>
      {node && <RawStats node={node} />}
    </Stack>
  );
}
