import { Button, Group, NumberInput, SegmentedControl, Select } from '@mantine/core';
import { ListFilter } from 'lucide-react';
import { useState } from 'react';
import { NodeSelect } from '@/components/ui/NodeSelect';
import { useCluster } from '@/lib/client/use-clusters';
import { useUrlState } from '@/lib/client/use-url-state';
import { CollectionType } from '@/lib/model/members';
import { formatBytes, formatDuration } from '@/lib/model/units';
import { KeySearch } from './KeySearch';
import classes from './keys.module.css';
import { filterNames, type KeysView } from './keys-view';
import { RangeFilter } from './RangeFilter';

const sizeUnits = { B: 1, kB: 1024, MB: 1024 ** 2 };
const timeUnits = { s: 1, min: 60, h: 3600, d: 86_400 };
const expiries = [
  { value: '', label: 'All' },
  { value: 'true', label: 'Expiring' },
  { value: 'false', label: 'Never expiring' },
];

export function KeyFilters({ view: { q, mode, ignoreCase, filter } }: { view: KeysView }) {
  const [params, update] = useUrlState();
  const inUse = filterNames.filter((name) => name !== 'q' && params.has(name)).length;
  const [unfolded, setUnfolded] = useState(inUse > 0);
  const primaries = useCluster().nodes.filter((node) => node.role === 'primary');
  const hasSlabs = filter.slab !== undefined || primaries.some((node) => node.capabilities.slabs.available);
  return (
    <Group gap="xs">
      <KeySearch q={q} mode={mode} ignoreCase={ignoreCase} />
      <Button
        size="xs"
        variant="default"
        hiddenFrom="sm"
        ml="auto"
        leftSection={<ListFilter size={14} aria-hidden />}
        aria-expanded={unfolded}
        onClick={() => setUnfolded(!unfolded)}
      >
        Filters{inUse > 0 && ` (${inUse})`}
      </Button>
      <div className={classes.filters} data-folded={!unfolded || undefined}>
        <NodeSelect withAll nodes={primaries} value={filter.node ?? null} onChange={(node) => update({ node })} />
        {hasSlabs ? (
          <NumberInput
            aria-label="Slab class"
            placeholder="Any slab class"
            prefix="Slab class "
            size="xs"
            w={120}
            hideControls
            allowNegative={false}
            allowDecimal={false}
            value={filter.slab ?? ''}
            onChange={(slab) => update({ slab })}
          />
        ) : (
          <Select
            aria-label="Type"
            size="xs"
            w={110}
            allowDeselect={false}
            data={[{ value: '', label: 'Any type' }, 'string', ...CollectionType.options]}
            value={filter.type ?? ''}
            onChange={(type) => update({ type })}
          />
        )}
        <RangeFilter
          noun="size"
          min={filter.minBytes}
          max={filter.maxBytes}
          units={sizeUnits}
          format={formatBytes}
          onChange={(minBytes, maxBytes) => update({ minBytes, maxBytes })}
        />
        <RangeFilter
          noun="TTL"
          min={filter.minTtlSec}
          max={filter.maxTtlSec}
          units={timeUnits}
          format={formatDuration}
          summary={filter.expires && expiries.find(({ value }) => value === filter.expires)?.label}
          onChange={(minTtlSec, maxTtlSec) => update({ minTtlSec, maxTtlSec })}
        >
          <SegmentedControl
            aria-label="Expiry"
            size="xs"
            data={expiries}
            value={filter.expires ?? ''}
            onChange={(expires) => update({ expires })}
          />
        </RangeFilter>
      </div>
    </Group>
  );
}
