import { Skeleton } from '@mantine/core';
import { Failure } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useScan } from '@/lib/client/use-scan';
import { KeyList } from './KeyList';
import type { KeysView } from './keys-view';
import { ScanGaps, ScanStatus } from './ScanStatus';

/** One database's snapshot: takes it, and says how complete and how old it is. */
export function KeyBrowser({ view }: { view: KeysView }) {
  const { job, error, again } = useScan(useCluster().id, view.db);
  const rescan = () => again.mutate();
  if (!job && error) return <Failure error={again.error ?? error} retry={rescan} />;
  if (!job) return <Skeleton height={420} role="status" aria-label="Loading" />;
  return (
    <>
      {again.error && <Notice tone="warning">A new scan could not start. {again.error.message}</Notice>}
      <ScanGaps scan={job} />
      <KeyList
        scan={job}
        view={view}
        onRescan={rescan}
        status={<ScanStatus scan={job} starting={again.isPending} onRescan={rescan} />}
      />
    </>
  );
}
