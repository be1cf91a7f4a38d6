import { Button, Group, Skeleton, Text } from '@mantine/core';
import { History, SearchX } from 'lucide-react';
import { useState } from 'react';
import { MatchActions } from '@/components/bulk/MatchActions';
import { StoredFormHint } from '@/components/frameworks/StoredFormHint';
import { useAmounts, useSample } from '@/components/keyspace/use-sample';
import { Empty } from '@/components/ui/Empty';
import { Failure } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { ApiError } from '@/lib/client/api';
import { useLayouts } from '@/lib/client/use-frameworks';
import { useScanKeys } from '@/lib/client/use-scan-keys';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import { allows } from '@/lib/model/key-layout';
import type { KeysReply } from '@/lib/model/keys';
import { countOf, formatCount } from '@/lib/model/units';
import { KeyTable } from './KeyTable';
import { filterNames, type KeysView } from './keys-view';
import { SelectionActions } from './SelectionActions';
import { useSelection } from './use-selection';

interface KeyListProps {
  scan: Job;
  view: KeysView;
  onRescan: () => void;
}

/** Redis tells a key's type and TTL only when asked, so a filter or sort on them fills in as the answers come. */
function PendingFacts({ pending: { done, total, error } }: { pending: NonNullable<KeysReply['pending']> }) {
  return (
    <Notice tone={error ? 'warning' : 'info'}>
      This filter or order covers {formatCount(done)} of {countOf(total, 'key')}
      {error ? `. ${error}` : ' so far.'}
    </Notice>
  );
}

export function KeyList({ scan, view, onRescan }: KeyListProps) {
  const [, update] = useUrlState();
  const [firstRow, setFirstRow] = useState(0);
  const { data: page, error, refetch } = useScanKeys(scan, view.filter, firstRow);
  const selection = useSelection();
  const layouts = useLayouts(scan).data;
  const [sample, amounts] = [useSample(), useAmounts()];
  const { filtered } = view;

  function rows() {
    if (error instanceof ApiError && error.status === 404) {
      return (
        <Empty
          icon={History}
          title="This snapshot has expired"
          action={
            <Button size="xs" onClick={onRescan}>
              {scan.kind === 'sample' ? 'Sample again' : 'Scan again'}
            </Button>
          }
        >
          Snapshots are dropped after a while, to give their memory back.
        </Empty>
      );
    }
    if (error) return <Failure error={error} retry={() => void refetch()} />;
    if (!page || (page.total === 0 && (scan.state === 'running' || (page.pending && !page.pending.error))))
      return <Skeleton height={380} role="status" aria-label="Loading" />;
    if (page.total > 0)
      return (
        <KeyTable
          scan={scan.id}
          page={page}
          view={view}
          selection={selection}
          readable={allows(layouts?.setting, 'drupal')}
          onFirstRow={setFirstRow}
        />
      );
    if (!filtered && sample) return <Empty title="No keys in the sample">The cache may still hold some.</Empty>;
    if (!filtered)
      return <Empty title="No keys">This snapshot holds none. Refresh it to see keys written since.</Empty>;
    const clear = (
      <Button
        size="xs"
        variant="default"
        onClick={() => update(Object.fromEntries(filterNames.map((name) => [name, null])))}
      >
        Clear filters
      </Button>
    );
    if (sample) {
      return (
        <Empty icon={SearchX} title="No match in the sample" action={clear}>
          The rest of the cache was not searched, and may hold matches.
        </Empty>
      );
    }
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
            {page && !error && sample && ' in the sample'}
          </Text>
          {sample && page && !error && page.total > 0 && !page.pending && (
            <Text size="sm" c="dimmed">
              {amounts.keys(page.total)} in the cache
            </Text>
          )}
          <SelectionActions selection={selection} db={view.db} clues={layouts ?? { setting: null }} />
        </Group>
        <MatchActions
          match={view.match ?? (view.only ? { prefix: view.only } : null)}
          db={view.db}
          scan={scan}
          filter={view.filter}
          only={view.only}
        />
      </Group>
      {page?.pending && <PendingFacts pending={page.pending} />}
      {layouts?.detected.includes('drupal') && <StoredFormHint scan={scan} view={view} />}
      {rows()}
    </>
  );
}
