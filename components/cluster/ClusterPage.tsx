'use client';

import { Stack } from '@mantine/core';
import { Section } from '@/components/ui/Section';
import { Monitor } from './Monitor';
import { NodeTable } from './NodeTable';

export function ClusterPage() {
  return (
    <Stack gap="sm">
      <Monitor />
      <Section title="Nodes" hint="Rates and hit ratio are of the last interval.">
        <NodeTable />
      </Section>
    </Stack>
  );
}
