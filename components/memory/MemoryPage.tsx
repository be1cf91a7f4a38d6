'use client';

import { OneNode } from '@/components/ui/OneNode';
import { MemoryUse } from './MemoryUse';
import { Slabs } from './Slabs';

export function MemoryPage() {
  return (
    <OneNode title="Memory" needs={['slabs', 'memory']}>
      {(node) => (node.capabilities.slabs.available ? <Slabs node={node.id} /> : <MemoryUse node={node.id} />)}
    </OneNode>
  );
}
