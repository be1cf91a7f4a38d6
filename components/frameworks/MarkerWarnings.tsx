import { Code, Stack } from '@mantine/core';
import { Notice } from '@/components/ui/Notice';
import type { Marker } from '@/lib/model/markers';
import { countOf, formatCount } from '@/lib/model/units';

const SHOWN = 3;

/** Says that a deletion takes in `total` keys on which whole groups depend. */
export function MarkerWarnings({ markers, total }: { markers: Marker[]; total: number }) {
  if (total === 0) return null;
  const shown = [...new Map(markers.map((marker) => [marker.name, marker])).values()].slice(0, SHOWN);
  return (
    <Notice tone="warning">
      <Stack gap={6}>
        <strong>This includes {countOf(total, 'marker key')}, on which other items depend.</strong>
        {shown.map(({ name, warning }) => (
          <div key={name}>
            <Code style={{ overflowWrap: 'anywhere' }}>{name}</Code>
            <div>{warning}</div>
          </div>
        ))}
        {total > shown.length && <div>And {formatCount(total - shown.length)} more.</div>}
      </Stack>
    </Notice>
  );
}
