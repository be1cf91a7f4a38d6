import { Button, Popover, Stack, TextInput } from '@mantine/core';
import { CalendarRange } from 'lucide-react';
import { type FormEvent, useState } from 'react';
import { fieldOf } from '@/components/ui/time';
import type { Span } from '@/lib/client/timeline';
import { spanBetween } from './span';

interface SpanPickerProps {
  shown: Span;
  onChoose: (span: Span) => void;
}

function SpanForm({ shown, onChoose }: SpanPickerProps) {
  const [from, setFrom] = useState(fieldOf(shown.from));
  const [to, setTo] = useState(fieldOf(Math.ceil(shown.to / 60_000) * 60_000));
  const [error, setError] = useState<string | null>(null);
  const submit = (event: FormEvent) => {
    event.preventDefault();
    const [start, end] = [new Date(from).getTime(), new Date(to).getTime()];
    if (start < end) onChoose(spanBetween(start, end));
    else setError('The end must come after the start.');
  };
  const field = { type: 'datetime-local', size: 'xs', min: '2000-01-01T00:00', max: '2199-12-31T23:59' } as const;
  return (
    <Stack component="form" gap="xs" onSubmit={submit}>
      <TextInput
        {...field}
        required
        withAsterisk={false}
        label="From"
        value={from}
        onChange={({ target }) => setFrom(target.value)}
      />
      <TextInput
        {...field}
        required
        withAsterisk={false}
        label="To"
        value={to}
        error={error}
        onChange={({ target }) => setTo(target.value)}
      />
      <Button type="submit" size="xs">
        Show this range
      </Button>
    </Stack>
  );
}

/** Zooming without a pointer. */
export function SpanPicker({ shown, onChoose }: SpanPickerProps) {
  const [opened, setOpened] = useState(false);
  return (
    <Popover opened={opened} onChange={setOpened} trapFocus returnFocus position="bottom-end" shadow="md">
      <Popover.Target>
        <Button
          size="xs"
          variant="default"
          leftSection={<CalendarRange size={14} />}
          onClick={() => setOpened(!opened)}
        >
          Dates
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <SpanForm
          shown={shown}
          onChoose={(span) => {
            setOpened(false);
            onChoose(span);
          }}
        />
      </Popover.Dropdown>
    </Popover>
  );
}
