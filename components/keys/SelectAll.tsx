import { Checkbox } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { useMutation } from '@tanstack/react-query';
import { useSample } from '@/components/keyspace/use-sample';
import { fetchScanKeys, type KeysFilter } from '@/lib/client/use-scan-keys';
import { MAX_SELECTION } from '@/lib/model/deletion';
import type { Key } from '@/lib/model/keys';
import { formatCount } from '@/lib/model/units';
import type { Selection } from './use-selection';

const PAGE = 1000;

interface SelectAllProps {
  scan: string;
  filter: KeysFilter;
  page: { total: number; keys: Key[] };
  selection: Selection;
}

/** Ticks every key of the list, fetched or not; with any ticked, clears them. */
export function SelectAll({ scan, filter, page, selection }: SelectAllProps) {
  const selectAll = useMutation({
    mutationFn: async () => {
      const keys: Key[] = [];
      for (let offset = 0; offset < page.total; offset += PAGE) {
        keys.push(...(await fetchScanKeys(scan, { ...filter, offset, limit: PAGE })).keys);
      }
      return keys;
    },
    onSuccess: (keys) => selection.set(keys, true),
    onError: ({ message }) => notifications.show({ color: 'red', title: 'The keys could not be selected', message }),
  });
  const sample = useSample();
  const all = selection.size >= page.total && page.keys.every(selection.has);
  const tooMany = page.total > MAX_SELECTION && selection.size === 0;
  return (
    <Checkbox
      aria-label={sample ? 'Select all keys in the sample' : 'Select all keys'}
      title={tooMany ? `Narrow the list to ${formatCount(MAX_SELECTION)} keys to select them all.` : undefined}
      size="xs"
      radius="sm"
      disabled={tooMany || selectAll.isPending}
      checked={all}
      indeterminate={!all && selection.size > 0}
      onChange={() => (selection.size > 0 ? selection.clear() : selectAll.mutate())}
    />
  );
}
