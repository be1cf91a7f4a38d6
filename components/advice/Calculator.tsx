import { Button, Code, NumberInput, SimpleGrid, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { Facts } from '@/components/ui/Facts';
import { Section } from '@/components/ui/Section';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Figure } from '@/lib/model/metrics';
import { type SizingBasis, sizeCache } from '@/lib/model/sizing';
import { countOf, formatBytes } from '@/lib/model/units';

/** Servers report keys and values only together. */
const TYPICAL_KEY_BYTES = 32;

const fields = [
  { name: 'items', label: 'Items', min: 0, max: 1e12 },
  { name: 'keyBytes', label: 'Key, bytes', min: 0, max: 65_536 },
  { name: 'valueBytes', label: 'Value, bytes', min: 0, max: 2 ** 30 },
  { name: 'headroom', label: 'Headroom, %', min: 0, max: 1000 },
  { name: 'nodes', label: 'Nodes', min: 1, max: 10_000 },
] as const;
type Name = (typeof fields)[number]['name'];
type Typed = Partial<Record<Name, string>>;

export function Calculator({ basis, limitBytes }: { basis: SizingBasis; limitBytes: Figure }) {
  const [params, setParams] = useUrlState();
  const [typed, setTyped] = useState<Typed>(() =>
    Object.fromEntries(fields.flatMap(({ name }) => (params.has(name) ? [[name, params.get(name)]] : []))),
  );
  const keyBytes = Math.min(TYPICAL_KEY_BYTES, basis.itemBytes ?? TYPICAL_KEY_BYTES);
  const valueBytes = basis.itemBytes === null ? null : basis.itemBytes - keyBytes;
  const live = { items: basis.items, keyBytes, valueBytes, headroom: 25, nodes: basis.nodes };
  const shown = (name: Name) => typed[name] ?? String(live[name] ?? '');
  const amount = (name: Name) => Number(shown(name));
  const wrong = fields.find(({ name, min, max }) => !(shown(name) && amount(name) >= min && amount(name) <= max));
  const measuredBytes = (typed.keyBytes ?? typed.valueBytes) === undefined ? basis.storedBytes : null;
  const demand = { items: amount('items'), keyBytes: amount('keyBytes'), valueBytes: amount('valueBytes') };
  const size = wrong
    ? null
    : sizeCache({ ...demand, headroom: amount('headroom') / 100, nodes: amount('nodes'), measuredBytes }, basis);

  function change(name: Name, text: string) {
    setTyped({ ...typed, [name]: text });
    setParams({ [name]: text });
  }
  function reset() {
    setTyped({});
    setParams(Object.fromEntries(fields.map(({ name }) => [name, null])));
  }

  return (
    <Section
      title="Sizing calculator"
      hint="Filled in from live figures. The split between key and value is a guess."
      actions={
        <Button size="xs" variant="default" onClick={reset} disabled={Object.keys(typed).length === 0}>
          Use live figures
        </Button>
      }
    >
      <Stack gap="md">
        <SimpleGrid cols={{ base: 2, md: 5 }} spacing="sm">
          {fields.map(({ name, label }) => (
            <NumberInput
              key={name}
              label={label}
              value={shown(name)}
              onValueChange={({ value }, { source }) => source === 'event' && change(name, value)}
              allowDecimal={false}
              allowNegative={false}
              thousandSeparator=","
              hideControls
            />
          ))}
        </SimpleGrid>
        {wrong && (
          <Text size="sm" c="dimmed" role="status">
            Give “{wrong.label}” a number from {wrong.min} to {wrong.max.toLocaleString('en-US')}.
          </Text>
        )}
        {size && (
          <Facts
            large
            facts={[
              {
                label: 'Each item takes',
                value: formatBytes(size.storedBytes),
                note: `${measuredBytes === null ? 'With' : 'Measured, with'} ${formatBytes(size.overheadBytes)} of overhead${size.roundingBytes >= 1 ? ` and ${formatBytes(size.roundingBytes)} of rounding` : ''}`,
              },
              { label: 'All items', value: formatBytes(size.dataBytes), note: countOf(demand.items, 'item') },
              {
                label: 'With headroom',
                value: formatBytes(size.totalBytes),
                note: limitBytes !== null && `Today's limit is ${formatBytes(limitBytes)}`,
              },
              {
                label: 'Each node',
                value: formatBytes(size.totalBytes / amount('nodes')),
                note: <Code>{basis.layout ? `-m ${size.nodeMb}` : `maxmemory ${size.nodeMb}mb`}</Code>,
              },
            ]}
          />
        )}
      </Stack>
    </Section>
  );
}
