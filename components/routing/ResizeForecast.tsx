import { Button, Group, NativeSelect, NumberInput, Table, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import classes from '@/components/keyspace/keyspace.module.css';
import { Facts } from '@/components/ui/Facts';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { useMoves } from '@/lib/client/use-placement';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import { MAX_WEIGHT, type MovesQuery, type RoutingReply, type RoutingScheme } from '@/lib/model/routing';
import { countOf, formatCount, formatPercent } from '@/lib/model/units';

function Forecast({ scan, query }: { scan: Job; query: MovesQuery }) {
  return (
    <Loaded query={useMoves(scan, query)} height={180}>
      {({ ratio, moved, checked, servers }) => (
        <>
          <Facts
            large
            facts={[
              {
                label: 'Keys that would move',
                value: formatPercent(ratio),
                note: `${formatCount(moved)} of ${countOf(checked, 'key')} in place`,
              },
            ]}
          />
          <Table className={classes.table} verticalSpacing={4}>
            <Table.Thead>
              <Table.Tr>
                <Table.Th>Server</Table.Th>
                <Table.Th data-numeric>Keys now</Table.Th>
                <Table.Th data-numeric>After</Table.Th>
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {servers.map(({ node, name, before, after }) => (
                <Table.Tr key={node ?? ''}>
                  <Table.Td>
                    {name}
                    <Text span inherit c="dimmed">
                      {node === null ? ' added' : node === query.remove && ' removed'}
                    </Text>
                  </Table.Td>
                  <Table.Td data-numeric>{formatCount(before)}</Table.Td>
                  <Table.Td data-numeric>{formatCount(after)}</Table.Td>
                </Table.Tr>
              ))}
            </Table.Tbody>
          </Table>
        </>
      )}
    </Loaded>
  );
}

interface ResizeForecastProps {
  scan: Job;
  scheme: RoutingScheme;
  servers: RoutingReply['servers'];
}

export function ResizeForecast({ scan, scheme, servers }: ResizeForecastProps) {
  const [params, update] = useUrlState();
  const [add, remove] = [params.get('add') || undefined, params.get('remove') || undefined];
  const weight = Number(params.get('weight') ?? 1);
  const [draft, setDraft] = useState({ add: add ?? '', remove: remove ?? '', weight });
  return (
    <Section
      title="Before adding or removing a server"
      hint="A key that moves is a miss until it is written again. Nothing is changed or contacted."
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          update({ ...draft, add: draft.add.trim(), weight: draft.weight > 1 ? draft.weight : null });
        }}
      >
        <Group gap="xs" align="flex-end" mb={add || remove ? 'md' : 0}>
          <TextInput
            label="Add"
            placeholder="cache4:11211"
            flex="1 1 8rem"
            autoCapitalize="off"
            spellCheck={false}
            value={draft.add}
            onChange={({ currentTarget }) => setDraft({ ...draft, add: currentTarget.value })}
          />
          <NumberInput
            label="Weight"
            placeholder="1"
            w={64}
            hideControls
            allowDecimal={false}
            min={1}
            max={MAX_WEIGHT}
            value={draft.weight || ''}
            onChange={(value) => setDraft({ ...draft, weight: Number(value) })}
          />
          <NativeSelect
            label="Remove"
            flex="1 1 9rem"
            data={[{ value: '', label: 'None' }, ...servers.map(({ node, name }) => ({ value: node, label: name }))]}
            value={draft.remove}
            onChange={({ currentTarget }) => setDraft({ ...draft, remove: currentTarget.value })}
          />
          <Button type="submit" variant="default">
            Work out
          </Button>
        </Group>
      </form>
      {(add || remove) && <Forecast scan={scan} query={{ scheme, add, remove, weight }} />}
    </Section>
  );
}
