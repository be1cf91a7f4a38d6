import { Group, NumberInput, Select } from '@mantine/core';
import { NodeSelect } from '@/components/ui/NodeSelect';
import { useCluster } from '@/lib/client/use-clusters';
import { useDatabases } from '@/lib/client/use-databases';
import { useUrlState } from '@/lib/client/use-url-state';
import { countOf } from '@/lib/model/units';
import { KeySearch } from './KeySearch';
import type { KeysView } from './keys-view';

/** The database can be chosen even where keys cannot be searched, since a lookup needs it too. */
export function KeyFilters({ view, searchable }: { view: KeysView; searchable: boolean }) {
  const cluster = useCluster();
  const [, update] = useUrlState();
  const primaries = cluster.nodes.filter((node) => node.role === 'primary');
  const hasSlabs = view.filter.slab !== undefined || primaries.some((node) => node.capabilities.slabs.available);
  return (
    <Group gap="xs">
      {searchable && <KeySearch q={view.q} mode={view.mode} />}
      {searchable && (
        <NodeSelect withAll nodes={primaries} value={view.filter.node ?? null} onChange={(node) => update({ node })} />
      )}
      {searchable && hasSlabs && (
        <NumberInput
          aria-label="Slab class"
          placeholder="Any slab class"
          prefix="Slab class "
          size="xs"
          w={120}
          hideControls
          allowNegative={false}
          allowDecimal={false}
          value={view.filter.slab ?? ''}
          onChange={(slab) => update({ slab })}
        />
      )}
      <DatabaseSelect db={view.db} onChange={(db) => update({ db })} />
    </Group>
  );
}

function DatabaseSelect({ db, onChange }: { db: number | undefined; onChange: (db: string | null) => void }) {
  const listing = useDatabases(useCluster()).data;
  if (!listing) return null;
  const current = db ?? listing.defaultDb;
  const keysByDb = new Map([[current, 0], ...listing.databases.map((each): [number, number] => [each.db, each.keys])]);
  return (
    <Select
      aria-label="Database"
      size="xs"
      w={210}
      allowDeselect={false}
      data={[...keysByDb]
        .sort(([a], [b]) => a - b)
        .map(([each, keys]) => ({ value: String(each), label: `Database ${each} (${countOf(keys, 'key')})` }))}
      value={String(current)}
      onChange={(chosen) => onChange(Number(chosen) === listing.defaultDb ? null : chosen)}
    />
  );
}
