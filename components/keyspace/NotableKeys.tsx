import { Anchor, Group, Table } from '@mantine/core';
import Link from 'next/link';
import { formatKeyName } from '@/components/keys/keys-view';
import { Empty } from '@/components/ui/Empty';
import { Section } from '@/components/ui/Section';
import type { Query } from '@/lib/client/api';
import type { Duplicates } from '@/lib/model/insights';
import type { Key } from '@/lib/model/keys';
import { formatBytes, formatCount } from '@/lib/model/units';
import classes from './keyspace.module.css';
import { useSample } from './use-sample';

interface Linking {
  listOf: (filter: Query) => string;
  addressOf: (node: string) => string;
}

export function LargestKeys({ keys, listOf, addressOf }: Linking & { keys: Key[] }) {
  const sample = useSample();
  return (
    <Section
      title={sample ? 'Largest keys in the sample' : 'Largest keys'}
      hint={sample ? 'The cache may hold far larger ones' : undefined}
    >
      {keys.length === 0 ? (
        <Empty title="Unknown">The scan has no sizes.</Empty>
      ) : (
        <Table className={classes.table} verticalSpacing={4}>
          <Table.Thead>
            <Table.Tr>
              <Table.Th>Key</Table.Th>
              <Table.Th visibleFrom="sm">Node</Table.Th>
              <Table.Th data-numeric>Size</Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {keys.map(({ id, name, node, bytes }) => (
              <Table.Tr key={`${node} ${id}`}>
                <Table.Td>
                  <Anchor
                    component={Link}
                    href={listOf({ key: id, at: node, sort: '-bytes' })}
                    size="sm"
                    lineClamp={2}
                    className={classes.name}
                  >
                    {formatKeyName(name)}
                  </Anchor>
                </Table.Td>
                <Table.Td visibleFrom="sm" c="dimmed">
                  {addressOf(node)}
                </Table.Td>
                <Table.Td data-numeric>{formatBytes(bytes)}</Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      )}
    </Section>
  );
}

export function DuplicateKeys({
  duplicates: { keys, sample },
  listOf,
  addressOf,
}: Linking & { duplicates: Duplicates }) {
  const shown = keys > sample.length ? ` These are ${sample.length} of ${formatCount(keys)}.` : '';
  return (
    <Section
      title="Keys on several nodes"
      hint={`Unless your clients write copies on purpose, they disagree on the server list or it has changed, and a copy may be stale.${shown}`}
    >
      <Table className={classes.table} verticalSpacing={4}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Key</Table.Th>
            <Table.Th>Open on</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {sample.map(({ id, name, nodes }) => (
            <Table.Tr key={id}>
              <Table.Td className={classes.name}>{formatKeyName(name)}</Table.Td>
              <Table.Td>
                <Group gap="0 1rem">
                  {nodes.map((node) => (
                    <Anchor key={node} component={Link} href={listOf({ key: id, at: node })} inherit>
                      {addressOf(node)}
                    </Anchor>
                  ))}
                </Group>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Section>
  );
}
