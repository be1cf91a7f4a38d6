import { Stack, Text } from '@mantine/core';
import { describeSoftware } from '@/components/cluster/NodeTable';
import { Notice } from '@/components/ui/Notice';
import type { Trial } from '@/lib/model/trial';
import { countOf, formatMillis } from '@/lib/model/units';

const SHOWN_NODES = 12;

export function TrialResult({ trial: { ok, engine, discovery, nodes } }: { trial: Trial }) {
  const up = nodes.filter(({ status }) => status === 'up');
  const worstFirst = [...nodes.filter((node) => !up.includes(node)), ...up];
  const limits = new Set(up.flatMap(({ capabilities: { stats, keys } }) => stats.reason ?? keys.reason ?? []));
  const found = `${discovery.source ?? engine} with ${countOf(nodes.length, 'node')}`;
  return (
    <Notice tone={ok ? 'good' : up.length ? 'warning' : 'critical'}>
      <Stack gap={4}>
        <Text size="sm" fw={600}>
          {ok ? `Found ${found}` : up.length ? `Found ${found}; ${up.length} answered` : 'Could not connect'}
        </Text>
        {discovery.problem && <div>{discovery.problem}</div>}
        {worstFirst.slice(0, SHOWN_NODES).map((node) => (
          <div key={node.address}>
            {node.error?.message ??
              [node.address, describeSoftware(node), node.latencyMs !== null && formatMillis(node.latencyMs)]
                .filter(Boolean)
                .join(' · ')}
          </div>
        ))}
        {nodes.length > SHOWN_NODES && <div>and {nodes.length - SHOWN_NODES} more</div>}
        {[...limits].map((reason) => (
          <Text key={reason} size="sm" c="dimmed">
            {reason}
          </Text>
        ))}
      </Stack>
    </Notice>
  );
}
