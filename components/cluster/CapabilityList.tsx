import { Table } from '@mantine/core';
import { Section } from '@/components/ui/Section';
import { Capabilities, type Node } from '@/lib/model/cluster';
import { HealthMark } from './Health';

const labels: Record<keyof Capabilities, string> = {
  stats: 'Statistics',
  keys: 'Listing keys',
  slabs: 'Slab classes',
  memory: 'Memory breakdown',
  databases: 'Databases',
  connections: 'Connection list',
  traffic: 'Traffic capture',
  flush: 'Flush',
  delayedFlush: 'Delayed flush',
};

export function CapabilityList({ node: { capabilities, status } }: { node: Node }) {
  if (status !== 'up') return null;
  return (
    <Section title="What works on this node" hint="Probed one by one on each new connection.">
      <Table fz="sm" borderColor="var(--line)" layout="fixed">
        <Table.Tbody>
          {Capabilities.keyof().options.map((name) => (
            <Table.Tr key={name}>
              <Table.Th scope="row" fw={500} w={150} pl={0}>
                {labels[name]}
              </Table.Th>
              <Table.Td c="dimmed" style={{ overflowWrap: 'anywhere' }}>
                {capabilities[name].available ? (
                  <HealthMark health="healthy" label="Works" />
                ) : (
                  capabilities[name].reason
                )}
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Section>
  );
}
