import { Select } from '@mantine/core';
import type { Node } from '@/lib/model/cluster';

interface NodeSelectProps {
  nodes: Node[];
  value: string | null;
  onChange: (node: string | null) => void;
  /** Offers "All nodes", as null. */
  withAll?: boolean;
}

export function NodeSelect({ nodes, value, onChange, withAll }: NodeSelectProps) {
  if (nodes.length < 2) return null;
  const options = nodes.map(({ id, address, status }) => ({
    value: id,
    label: status === 'down' ? `${address} (down)` : address,
  }));
  return (
    <Select
      aria-label="Node"
      size="xs"
      w={190}
      searchable={nodes.length > 8}
      allowDeselect={false}
      data={withAll ? [{ value: '', label: 'All nodes' }, ...options] : options}
      value={value ?? ''}
      onChange={(node) => onChange(node || null)}
    />
  );
}
