import type { NativeSelectProps } from '@mantine/core';
import { useState } from 'react';
import { useCluster } from '@/lib/client/use-clusters';
import { usePlacement } from '@/lib/client/use-placement';

/** The node for a new name. `select` is null where there is no choice: there is one node, or the servers decide. */
export function useNodeChoice(name: string) {
  const cluster = useCluster();
  const [chosen, setChosen] = useState('');
  const primaries = cluster.nodes.filter(({ role }) => role === 'primary');
  const isPool = primaries.length > 1 && !(cluster.engine === 'redis' && cluster.discovery.source !== null);
  const placement = usePlacement(cluster.id, isPool && name !== '' ? { name } : null);
  const home = primaries.find(({ id }) => id === placement.data?.node);
  const node = chosen || home?.id;
  const select: NativeSelectProps = {
    label: 'Node',
    description: 'The application finds a key only on the node that it would have chosen',
    data: [
      { value: '', label: home ? `${home.address}, as ${placement.data?.scheme} chooses` : 'Choose a node' },
      ...primaries.map(({ id, address }) => ({ value: id, label: address })),
    ],
    error:
      home && node !== home.id ? `The application looks for this key on ${home.address}` : placement.error?.message,
    value: chosen,
    onChange: (event) => setChosen(event.currentTarget.value),
  };
  return { node, chosen: chosen || undefined, isMade: !isPool || node !== undefined, select: isPool ? select : null };
}
