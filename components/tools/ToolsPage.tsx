'use client';

import { SegmentedControl, SimpleGrid, Stack } from '@mantine/core';
import { Permitted } from '@/components/login/Permitted';
import { Loaded } from '@/components/ui/Loaded';
import { OneNode } from '@/components/ui/OneNode';
import { useCluster } from '@/lib/client/use-clusters';
import { useTools } from '@/lib/client/use-tools';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Node } from '@/lib/model/cluster';
import { Actions } from './Actions';
import { CommandStats } from './CommandStats';
import { Console } from './Console';
import { LatencyMonitor } from './LatencyMonitor';
import { Percentiles } from './Percentiles';
import { SlowCommands } from './SlowCommands';

const views = [
  { value: 'console', label: 'Console', tool: 'console' },
  { value: 'slow-log', label: 'Slow log', tool: 'slowLog' },
  { value: 'commands', label: 'Command statistics', tool: 'commandStats' },
] as const;

export function ToolsPage() {
  return (
    <OneNode title="Tools" needs={['stats', 'keys']}>
      {(node) => <Tools node={node} />}
    </OneNode>
  );
}

function Tools({ node }: { node: Node }) {
  const at = { cluster: useCluster().id, node: node.id };
  const [params, update] = useUrlState();
  return (
    <Loaded query={useTools(at)} height={520}>
      {(offer) => {
        const offered = views.filter(({ tool }) => offer.tools[tool].available);
        const view = offered.find(({ value }) => value === params.get('view'))?.value ?? 'console';
        return (
          <Stack gap="md">
            <Actions at={at} offer={offer} metrics={node.metrics} />
            {offered.length > 1 && (
              <SegmentedControl
                aria-label="Tool"
                size="xs"
                style={{ alignSelf: 'flex-start' }}
                data={offered.map(({ value, label }) => ({ value, label }))}
                value={view}
                onChange={(chosen) => update({ view: chosen === 'console' ? null : chosen, sort: null })}
              />
            )}
            {view === 'console' && <Console at={at} offer={offer} />}
            {view === 'slow-log' && (
              <>
                <SimpleGrid cols={{ base: 1, md: 2 }} spacing="md">
                  <Percentiles at={at} />
                  <LatencyMonitor at={at} />
                </SimpleGrid>
                <Permitted needs="inspector" doing="The slow log names keys, so reading it">
                  <SlowCommands at={at} />
                </Permitted>
              </>
            )}
            {view === 'commands' && <CommandStats at={at} />}
          </Stack>
        );
      }}
    </Loaded>
  );
}
