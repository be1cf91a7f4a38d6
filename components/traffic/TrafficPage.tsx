'use client';

import { SegmentedControl, SimpleGrid, Stack, Tabs } from '@mantine/core';
import { Activity, CircleSlash } from 'lucide-react';
import { WhatIf } from '@/components/curve/WhatIf';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { useLatestCapture } from '@/lib/client/use-capture';
import { useCluster } from '@/lib/client/use-clusters';
import { useUrlState } from '@/lib/client/use-url-state';
import type { CaptureJob } from '@/lib/model/capture';
import { CaptureControls } from './CaptureControls';
import { CaptureTotals } from './CaptureTotals';
import { HotKeys } from './HotKeys';
import { NamespaceRatios } from './NamespaceRatios';
import { OperationLog } from './OperationLog';
import { PubSub } from './pubsub/PubSub';
import { Stampedes, WastedKeys } from './Suspects';

const PARTS = [
  { value: 'operations', label: 'Operations' },
  { value: 'pubsub', label: 'Pub/Sub' },
];

export function TrafficPage() {
  const [params, update] = useUrlState();
  if (useCluster().engine !== 'redis') return <Operations />;
  const part = params.get('part') === 'pubsub' ? 'pubsub' : 'operations';
  return (
    <Stack gap="md">
      <SegmentedControl
        size="xs"
        w="fit-content"
        bd="1px solid var(--line)"
        aria-label="Kind of traffic"
        data={PARTS}
        value={part}
        onChange={(chosen) => update({ part: chosen === 'pubsub' ? chosen : null }, 'push')}
      />
      {part === 'pubsub' ? <PubSub /> : <Operations />}
    </Stack>
  );
}

function Operations() {
  const { id, nodes } = useCluster();
  const latest = useLatestCapture(id);
  const refusals = nodes.map(({ capabilities }) => capabilities.traffic).filter(({ available }) => !available);
  if (!latest.data && nodes.length > 0 && refusals.length === nodes.length) {
    return (
      <Empty icon={CircleSlash} title="Not available here">
        {refusals[0]?.reason}
      </Empty>
    );
  }
  return (
    <Loaded query={latest} height={320}>
      {(capture) => (
        <Stack gap="md">
          <CaptureControls capture={capture}>{capture && <CaptureTotals capture={capture} />}</CaptureControls>
          {capture ? (
            <Results capture={capture} />
          ) : (
            <Empty icon={Activity} title="No capture yet">
              A capture finds hot keys, the hit ratio of each namespace, wasted writes and stampedes. To see the cache
              operations of one page, start it, load that page of your application, and open the log.
            </Empty>
          )}
        </Stack>
      )}
    </Loaded>
  );
}

function Results({ capture }: { capture: CaptureJob }) {
  const [params, update] = useUrlState();
  const { result } = capture;
  return (
    <Tabs
      value={params.get('view') === 'log' ? 'log' : 'findings'}
      onChange={(view) => update({ view: view === 'log' ? view : null }, 'push')}
      keepMounted={false}
    >
      <Tabs.List mb="md">
        <Tabs.Tab value="findings">Findings</Tabs.Tab>
        <Tabs.Tab value="log">Log</Tabs.Tab>
      </Tabs.List>
      <Tabs.Panel value="findings">
        <Stack gap="md">
          <HotKeys result={result} />
          <NamespaceRatios result={result} />
          {result.whatIf && <WhatIf report={result.whatIf} />}
          <SimpleGrid cols={{ base: 1, lg: 2 }} spacing="md">
            <WastedKeys result={result} />
          </SimpleGrid>
          <Stampedes stampedes={result.stampedes} />
        </Stack>
      </Tabs.Panel>
      <Tabs.Panel value="log">
        <OperationLog capture={capture} />
      </Tabs.Panel>
    </Tabs>
  );
}
