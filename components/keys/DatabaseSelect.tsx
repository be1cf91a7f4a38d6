import { Select } from '@mantine/core';
import { useCluster } from '@/lib/client/use-clusters';
import { useDatabases } from '@/lib/client/use-databases';
import { countOf } from '@/lib/model/units';

export function DatabaseSelect({ db, onChange }: { db: number | undefined; onChange: (db: string | null) => void }) {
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
