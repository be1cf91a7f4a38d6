import { Button, Group, NativeSelect, NumberInput, Popover, Stack } from '@mantine/core';
import { ChevronDown } from 'lucide-react';
import { type ReactNode, useState } from 'react';

interface RangeFilterProps {
  /** What is measured, such as "size". */
  noun: string;
  min: number | undefined;
  max: number | undefined;
  /** Each unit's name and size, smallest first. */
  units: Record<string, number>;
  format: (figure: number) => string;
  onChange: (min: number | undefined, max: number | undefined) => void;
  /** Replaces the button's label while a further choice, given as `children`, is in force. */
  summary?: string;
  children?: ReactNode;
}

function labelOf({ noun, min, max, format, summary }: RangeFilterProps): string | undefined {
  if (min !== undefined && max !== undefined) return `${noun} ${format(min)} to ${format(max)}`;
  if (min !== undefined) return `${noun} from ${format(min)}`;
  return max === undefined ? summary : `${noun} up to ${format(max)}`;
}

function RangeFields({ noun, min, max, units, onChange }: RangeFilterProps) {
  const bounds = [min, max].filter((bound) => bound !== undefined);
  const fitting = Object.keys(units).findLast((name) => bounds.every((bound) => bound % (units[name] ?? 1) === 0));
  const [unit, setUnit] = useState((bounds.length ? fitting : Object.keys(units)[1]) ?? '');
  const size = units[unit] ?? 1;
  const [low, high] = [min, max].map((bound) => (bound === undefined ? undefined : bound / size));
  const send = (from: unknown, to: unknown, by = size) => {
    const scaled = (typed: unknown) => (typeof typed === 'number' ? Math.round(typed * by) : undefined);
    onChange(scaled(from), scaled(to));
  };
  const field = { size: 'xs', w: 84, hideControls: true, allowNegative: false, allowDecimal: false };
  return (
    <Group gap={6} align="flex-end" wrap="nowrap">
      <NumberInput {...field} label="At least" value={low ?? ''} onChange={(from) => send(from, high)} data-autofocus />
      <NumberInput {...field} label="At most" value={high ?? ''} onChange={(to) => send(low, to)} />
      <NativeSelect
        aria-label={`Unit of ${noun}`}
        size="xs"
        data={Object.keys(units)}
        value={unit}
        onChange={({ currentTarget: { value } }) => {
          setUnit(value);
          send(low, high, units[value]);
        }}
      />
    </Group>
  );
}

export function RangeFilter(props: RangeFilterProps) {
  const label = labelOf(props);
  return (
    <Popover position="bottom-start" shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button size="xs" fw={400} variant={label ? 'light' : 'default'} rightSection={<ChevronDown size={12} />}>
          {label ?? `Any ${props.noun}`}
        </Button>
      </Popover.Target>
      <Popover.Dropdown p="xs">
        <Stack gap="xs">
          <RangeFields {...props} />
          {props.children}
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
