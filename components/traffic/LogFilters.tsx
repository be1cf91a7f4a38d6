import { Group, NativeSelect, TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import { useUrlState } from '@/lib/client/use-url-state';
import { type Capture, Outcome } from '@/lib/model/capture';

export const outcomeTitles: Record<Outcome, string> = {
  hit: 'Hit',
  miss: 'Miss',
  stored: 'Stored',
  'not-stored': 'Not stored',
};

export function LogFilters({ result }: { result: Capture }) {
  const [params, update] = useUrlState();
  const select = (name: string, label: string, options: { value: string; label: string }[]) => (
    <NativeSelect
      aria-label={label}
      size="xs"
      maw={220}
      value={params.get(name) ?? ''}
      data={[{ value: '', label: `Any ${label.toLowerCase()}` }, ...options]}
      onChange={(event) => update({ [name]: event.currentTarget.value })}
    />
  );
  const text = (name: string, label: string) => ({
    'aria-label': label,
    placeholder: label,
    size: 'xs',
    defaultValue: params.get(name) ?? '',
    onChange: (event: { currentTarget: HTMLInputElement }) => update({ [name]: event.currentTarget.value }),
  });
  const namespaces = result.namespaces
    .flatMap(({ namespace, label }) => (namespace ? [{ value: namespace, label }] : []))
    .sort((a, b) => a.label.localeCompare(b.label));
  const operations = result.operations.map(({ operation }) => operation).sort();
  return (
    <Group gap="xs">
      <TextInput {...text('q', 'Key contains')} flex="1 1 12rem" leftSection={<Search size={14} />} />
      {select(
        'operation',
        'Operation',
        operations.map((value) => ({ value, label: value })),
      )}
      {select('namespace', 'Namespace', namespaces)}
      {result.tellsHits &&
        select(
          'outcome',
          'Result',
          Outcome.options.map((value) => ({ value, label: outcomeTitles[value] })),
        )}
      <TextInput {...text('client', 'Client address')} w={150} />
    </Group>
  );
}
