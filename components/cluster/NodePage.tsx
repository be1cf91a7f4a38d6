'use client';

import { Button, Group, Skeleton, Stack, Text, Title } from '@mantine/core';
import Link from 'next/link';
import { NotFound } from '@/components/shell/NotFound';
import { Notice } from '@/components/ui/Notice';
import { links } from '@/lib/client/links';
import { useNodeMetrics } from '@/lib/client/live';
import { useCluster } from '@/lib/client/use-clusters';
import { formatDuration, formatMillis } from '@/lib/model/units';
import { CapabilityList } from './CapabilityList';
import { NodeStatus } from './Health';
import { Monitor } from './Monitor';
import { NodeDetails } from './NodeDetails';
import { describeSoftware } from './NodeTable';

const views = { keys: links.keys, memory: links.memory, connections: links.connections, stats: links.stats };

export function NodePage({ id }: { id: string }) {
  const cluster = useCluster();
  const node = cluster.nodes.find((each) => each.id === id);
  const arrived = useNodeMetrics({ node: id });
  if (!node) {
    return (
      <NotFound title="There is no such node">
        “{id}” is not a node of {cluster.id}.
      </NotFound>
    );
  }
  if (!arrived) return <Skeleton height={600} role="status" aria-label="Loading" />;
  const facts = [
    describeSoftware(node),
    node.metrics && `up ${formatDuration(node.metrics.uptimeSec)}`,
    node.metrics && `answers in ${formatMillis(node.metrics.latencyMs)}`,
  ];
  return (
    <Stack gap="sm">
      <Group justify="space-between" gap="xs">
        <div>
          <Group gap="sm">
            <Title order={2} fz="lg" ff="monospace" style={{ overflowWrap: 'anywhere' }}>
              {node.address}
            </Title>
            <NodeStatus status={node.status} />
          </Group>
          <Text size="sm" c="dimmed">
            {facts.filter(Boolean).join(' · ')}
          </Text>
        </div>
        <Group gap={6}>
          {Object.entries(views).map(([name, link]) => (
            <Button
              key={name}
              component={Link}
              href={link(cluster.id, { node: id })}
              variant="default"
              size="xs"
              fw={500}
            >
              Its {name}
            </Button>
          ))}
        </Group>
      </Group>
      {node.error && <Notice tone={node.status === 'down' ? 'critical' : 'warning'}>{node.error.message}</Notice>}
      <Monitor key={id} node={node} />
      <NodeDetails node={node} />
      <CapabilityList node={node} />
    </Stack>
  );
}
