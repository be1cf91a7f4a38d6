import { Anchor, Group, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { PartsBar } from '@/components/ui/PartsBar';
import classes from './keyspace.module.css';
import type { LevelRow, Measure } from './level-rows';
import { useAmounts } from './use-sample';

interface NamespaceTableProps {
  rows: LevelRow[];
  measure: Measure;
  onOpen: (namespace: string) => void;
  actions: (namespace: string) => ReactNode;
}

export function NamespaceTable({ rows, measure, onOpen, actions }: NamespaceTableProps) {
  const amounts = useAmounts();
  return (
    <Table aria-label="Namespaces" className={classes.table} highlightOnHover verticalSpacing={6} horizontalSpacing={6}>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Namespace</Table.Th>
          <Table.Th data-numeric>Keys</Table.Th>
          <Table.Th data-numeric>Size</Table.Th>
          <Table.Th visibleFrom="sm" w="26%" pl="xl">
            Share of {measure}
          </Table.Th>
          <Table.Th data-numeric>Actions</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {rows.map(({ namespace, label, keys, bytes, share, fill }) => (
          <Table.Tr key={namespace ?? label}>
            <Table.Td>
              {namespace === null ? (
                <Text inherit c="dimmed">
                  {label}
                </Text>
              ) : (
                <Anchor component="button" size="sm" className={classes.name} onClick={() => onOpen(namespace)}>
                  {label}
                </Anchor>
              )}
            </Table.Td>
            <Table.Td data-numeric>{amounts.count(keys)}</Table.Td>
            <Table.Td data-numeric>{amounts.bytes(bytes)}</Table.Td>
            <Table.Td visibleFrom="sm" pl="xl">
              <div className={classes.share}>
                <PartsBar parts={[{ label, amount: share, fill }]} whole={1} />
                {amounts.percent(share)}
              </div>
            </Table.Td>
            <Table.Td className={classes.actions}>
              <Group gap={4} justify="flex-end">
                {namespace !== null && actions(namespace)}
              </Group>
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
