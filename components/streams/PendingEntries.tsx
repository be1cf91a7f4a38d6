import { Button, Group } from '@mantine/core';
import { useState } from 'react';
import { figureColumn, nameColumn, Rows } from '@/components/traffic/columns';
import { Loaded } from '@/components/ui/Loaded';
import type { Column } from '@/components/ui/VirtualTable';
import { useCluster } from '@/lib/client/use-clusters';
import { usePendingEntries } from '@/lib/client/use-consumer-groups';
import type { PendingEntry, PendingQuery } from '@/lib/model/consumer-groups';
import { formatCount, formatDuration } from '@/lib/model/units';

export const formatWait = (ms: number): string => formatDuration(Math.floor(ms / 1000));

const columns: Column<PendingEntry>[] = [
  nameColumn('Entry', ({ id }) => id),
  nameColumn('Consumer', ({ consumer }) => consumer),
  { ...figureColumn<PendingEntry>('Deliveries', ({ deliveries }) => formatCount(deliveries), true), width: 100 },
  { ...figureColumn<PendingEntry>('Waiting', ({ waitingMs }) => formatWait(waitingMs)), width: 100 },
];

export function PendingEntries({ query }: { query: PendingQuery }) {
  const [cursors, setCursors] = useState<string[]>([]);
  const page = usePendingEntries(useCluster().id, { ...query, cursor: cursors.at(-1) });
  const button = { size: 'compact-xs', variant: 'default' };
  return (
    <Loaded query={page} height={96}>
      {({ entries, cursor }) => (
        <>
          <Rows label="Pending entries" columns={columns} rows={entries} none="They have all been acknowledged." />
          {(cursor || cursors.length > 0) && (
            <Group gap={6} justify="flex-end">
              <Button {...button} disabled={cursors.length === 0} onClick={() => setCursors(cursors.slice(0, -1))}>
                Older
              </Button>
              <Button
                {...button}
                disabled={!cursor || page.isPlaceholderData}
                onClick={() => cursor && setCursors([...cursors, cursor])}
              >
                Newer
              </Button>
            </Group>
          )}
        </>
      )}
    </Loaded>
  );
}
