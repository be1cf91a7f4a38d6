import { Button, Group, Skeleton, Text } from '@mantine/core';
import { History, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Empty } from '@/components/ui/Empty';
import { Failure } from '@/components/ui/Loaded';
import { ApiError } from '@/lib/client/api';
import { useScanKeys } from '@/lib/client/use-scan-keys';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import { countOf } from '@/lib/model/units';
import { KeyTable } from './KeyTable';
import type { KeysView } from './keys-view';
import { SelectionActions } from './SelectionActions';
import { useSelection } from './use-selection';

interface KeyListProps {
  scan: Job;
  view: KeysView;
  status: ReactNode;
  onRescan: () => void;
}

export function KeyList({ scan, view, status, onRescan }: KeyListProps) {
  const [, update] = useUrlState();
  const [firstRow, setFirstRow] = useState(0);
  const { data: page, error, refetch } = useScanKeys(scan, view.filter, firstRow);
  const selection = useSelection();
  const filtered = view.q !== '' || view.filter.node !== undefined || view.filter.slab !== undefined;

  function rows() {
    if (error instanceof ApiError && error.status === 404) {
      return (
        <Empty
          icon={History}
          title="This snapshot has expired"
          action={
            <Button size="xs" onClick={onRescan}>
              Scan again
            </Button>
          }
        >
          Snapshots are dropped after a while, to give their memory back.
        </Empty>
      );
    }
    if (error) return <Failure error={error} retry={() => void refetch()} />;
    if (!page || (page.total === 0 && scan.state === 'running'))
      return <Skeleton height={380} role="status" aria-label="Loading" />;
    if (page.total > 0)
      return <KeyTable scan={scan.id} page={page} view={view} selection={selection} onFirstRow={setFirstRow} />;
    if (!filtered)
      return <Empty title="No keys">This snapshot holds none. Refresh it to see keys written since.</Empty>;
    const clear = (
      <Button size="xs" variant="default" onClick={() => update({ q: null, node: null, slab: null })}>
        Clear filters
      </Button>
    );
    return (
      <Empty icon={SearchX} title="No keys match" action={clear}>
        Search is case-sensitive. A key written since the scan shows after a refresh, or by its exact name.
      </Empty>
    );
  }

  return (
    <>
      <Group justify="space-between" gap="xs" mih={26}>
        <Group gap="sm">
          <Text size="sm" fw={600} role="status">
            {page && !error && countOf(page.total, filtered ? 'matching key' : 'key')}
          </Text>
          <SelectionActions selection={selection} db={view.db} />
        </Group>
        {status}
      </Group>
      {rows()}
    </>
  );
}
