'use client';

import { Stack } from '@mantine/core';
import { Loaded } from '@/components/ui/Loaded';
import { OneNode } from '@/components/ui/OneNode';
import { useCluster } from '@/lib/client/use-clusters';
import { useConnections } from '@/lib/client/use-connections';
import type { Node } from '@/lib/model/cluster';
import { ConnectionList } from './ConnectionList';
import { ConnectionTotals } from './ConnectionTotals';
import { HostTable } from './HostTable';

export function ConnectionsPage() {
  return (
    <OneNode title="Connections" needs={['connections']}>
      {(node) => <Connections node={node} />}
    </OneNode>
  );
}

function Connections({ node }: { node: Node }) {
  const at = { cluster: useCluster().id, node: node.id };
  return (
    <Loaded query={useConnections(at.cluster, at.node)} height={480}>
      {(reply) => (
        <Stack gap="md">
          <ConnectionTotals reply={reply} metrics={node.metrics} />
          <HostTable connections={reply.connections} />
          <ConnectionList at={at} connections={reply.connections} />
        </Stack>
      )}
    </Loaded>
  );
}
