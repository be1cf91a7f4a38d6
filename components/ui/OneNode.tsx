import { Group, Skeleton, Stack, Text } from '@mantine/core';
import { CircleSlash, Unplug } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { useNodeMetrics } from '@/lib/client/live';
import { useCluster } from '@/lib/client/use-clusters';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Capabilities, Node } from '@/lib/model/cluster';
import { Empty } from './Empty';
import { NodeSelect } from './NodeSelect';
import { Section } from './Section';

interface OneNodeProps {
  title: string;
  /** The node needs one of these. The first gives the reason if it has none. */
  needs: (keyof Capabilities)[];
  children: (node: Node) => ReactNode;
}

/** A tab about one node at a time: the one in the URL, or else the first that is up. */
export function OneNode({ title, needs, children }: OneNodeProps) {
  const { nodes } = useCluster();
  const [params, update] = useUrlState();
  const node =
    nodes.find(({ id }) => id === params.get('node')) ?? nodes.find(({ status }) => status === 'up') ?? nodes[0];
  const arrived = useNodeMetrics({ node: node?.id });
  if (!node) return <Skeleton height={320} role="status" aria-label="Loading" />;
  const capabilities = needs.map((name) => node.capabilities[name]);

  function content(node: Node) {
    if (node.status === 'pending') return <Skeleton height={320} role="status" aria-label="Connecting" />;
    if (!arrived) return <Skeleton height={320} role="status" aria-label="Loading" />;
    if (node.status === 'up' && capabilities.some(({ available }) => available)) return children(node);
    return (
      <Section title={title}>
        {node.status === 'down' ? (
          <Empty icon={Unplug} title={`${node.address} is down`}>
            {node.error?.message}
          </Empty>
        ) : (
          <Empty icon={CircleSlash} title="Not available on this node">
            {capabilities[0]?.reason}
          </Empty>
        )}
      </Section>
    );
  }

  return (
    <Stack gap="md">
      {nodes.length > 1 && (
        <Group gap="sm">
          <NodeSelect nodes={nodes} value={node.id} onChange={(id) => update({ node: id })} />
          <Text size="xs" c="dimmed">
            One of {nodes.length} nodes
          </Text>
        </Group>
      )}
      <Fragment key={node.id}>{content(node)}</Fragment>
    </Stack>
  );
}
