'use client';

import { useDisclosure, useFocusReturn } from '@mantine/hooks';
import { Eraser } from 'lucide-react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { useCluster } from '@/lib/client/use-clusters';
import { useWhyNotChange } from '@/lib/client/use-session';
import type { Node } from '@/lib/model/cluster';
import { FlushDialog } from './FlushDialog';

function whyNoneFlushes(nodes: Node[]): string | null {
  const up = nodes.filter((node) => node.role === 'primary' && node.status === 'up');
  if (up.some((node) => node.capabilities.flush.available)) return null;
  return up[0]?.capabilities.flush.reason ?? 'No node that holds keys is up.';
}

export function FlushButton() {
  const cluster = useCluster();
  const whyNot = useWhyNotChange(cluster) ?? whyNoneFlushes(cluster.nodes);
  const [opened, { open, close }] = useDisclosure();
  useFocusReturn({ opened });
  return (
    <>
      <GuardedButton
        size="xs"
        variant="default"
        leftSection={<Eraser size={14} aria-hidden />}
        whyNot={whyNot}
        onClick={open}
      >
        Flush…
      </GuardedButton>
      {opened && <FlushDialog key={cluster.id} onClose={close} />}
    </>
  );
}
