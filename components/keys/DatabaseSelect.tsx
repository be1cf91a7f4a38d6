import { Select } from '@mantine/core';
import { useCluster } from '@/lib/client/use-clusters';
import { useDatabases } from '@/lib/client/use-databases';
import { countOf } from '@/lib/model/units';

/** Redis's default, for a server that keeps its settings to itself. */
const USUAL_COUNT = 16;
/** A server may have thousands. Those that hold keys are always listed. */
const MOST_EMPTY = 256;

interface DatabaseSelectProps {
  db: number | undefined;
  /** null for the cluster's own database. */
  onChange: (db: string | null) => void;
  /** Makes it a field of a form, which is left out where there is nothing to choose. */
  label?: string;
}

export function DatabaseSelect({ db, onChange, label }: DatabaseSelectProps) {
  const { data: listing, refetch } = useDatabases(useCluster());
  if (!listing || (label && listing.count === 1)) return null;
  const current = db ?? listing.defaultDb;
  const keysByDb = new Map(listing.databases.map((each) => [each.db, each.keys]));
  const numbered = Array(Math.min(listing.count ?? USUAL_COUNT, MOST_EMPTY)).keys();
  return (
    <Select
      {...(label ? { label } : { 'aria-label': 'Database', size: 'xs', w: 210 })}
      allowDeselect={false}
      data={[...new Set([current, ...keysByDb.keys(), ...numbered])]
        .sort((a, b) => a - b)
        .map((each) => {
          const keys = keysByDb.get(each);
          return { value: String(each), label: `Database ${each} (${keys ? countOf(keys, 'key') : 'empty'})` };
        })}
      value={String(current)}
      onDropdownOpen={() => void refetch()}
      onChange={(chosen) => onChange(Number(chosen) === listing.defaultDb ? null : chosen)}
    />
  );
}
