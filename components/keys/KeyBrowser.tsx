import { Group, SegmentedControl, Skeleton } from '@mantine/core';
import { Insights } from '@/components/keyspace/Insights';
import { Namespaces } from '@/components/keyspace/Namespaces';
import { Placement } from '@/components/routing/Placement';
import { Failure } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useScan } from '@/lib/client/use-scan';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import { KeyFilters } from './KeyFilters';
import { KeyList } from './KeyList';
import { type KeysView, panels } from './keys-view';
import { ScanScope } from './ScanScope';
import { ScanGaps, ScanStatus } from './ScanStatus';

/** One database's snapshot: takes it, says how complete and how old it is, and shows it in the chosen way. */
export function KeyBrowser({ view }: { view: KeysView }) {
  const [, update] = useUrlState();
  const { id, nodes, discovery } = useCluster();
  const isPool = nodes.filter(({ role }) => role === 'primary').length > 1 && discovery.source !== 'Redis Cluster';
  const { job, error, again } = useScan(id, view.db, view.only);
  const rescan = () => again.mutate();

  function panel(scan: Job) {
    if (view.panel === 'namespaces') return <Namespaces scan={scan} db={view.db} />;
    if (view.panel === 'insights') return <Insights scan={scan} db={view.db} />;
    if (view.panel === 'placement') return <Placement scan={scan} db={view.db} />;
    return <KeyList scan={scan} view={view} onRescan={rescan} />;
  }

  return (
    <>
      <Group justify="space-between" gap="xs">
        <SegmentedControl
          aria-label="View"
          size="xs"
          data={panels.filter(({ value }) => value !== 'placement' || isPool || value === view.panel)}
          value={view.panel}
          onChange={(chosen) => update({ view: chosen === 'list' ? null : chosen }, 'push')}
        />
        {job && <ScanStatus scan={job} starting={again.isPending} onRescan={rescan} />}
      </Group>
      {view.panel === 'list' && <KeyFilters view={view} />}
      {job && again.error && <Notice tone="warning">A new scan could not start. {again.error.message}</Notice>}
      {job && <ScanGaps scan={job} />}
      {job && <ScanScope scan={job} only={view.only} />}
      {job && panel(job)}
      {!job && error && <Failure error={again.error ?? error} retry={rescan} />}
      {!job && !error && <Skeleton height={420} role="status" aria-label="Loading" />}
    </>
  );
}
