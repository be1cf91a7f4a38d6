'use client';

import { Stack } from '@mantine/core';
import { useState } from 'react';
import { OneNode } from '@/components/ui/OneNode';
import { useUrlState } from '@/lib/client/use-url-state';
import { MemoryUse } from './MemoryUse';
import { NamespaceMemory } from './NamespaceMemory';
import { Slabs } from './Slabs';

export function MemoryPage() {
  const [params] = useUrlState();
  // A link to a slab class must open on it. Marking one later moves nothing.
  const [slabsFirst] = useState(params.has('slab'));
  return (
    <Stack gap="md">
      {!slabsFirst && <NamespaceMemory />}
      <OneNode title="Memory" needs={['slabs', 'memory']}>
        {(node) => (node.capabilities.slabs.available ? <Slabs node={node.id} /> : <MemoryUse node={node.id} />)}
      </OneNode>
      {slabsFirst && <NamespaceMemory />}
    </Stack>
  );
}
