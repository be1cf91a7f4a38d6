import { Group, SegmentedControl, Skeleton } from '@mantine/core';
import { CircleSlash } from 'lucide-react';
import { Insights } from '@/components/keyspace/Insights';
import { Namespaces } from '@/components/keyspace/Namespaces';
import { SampleContext } from '@/components/keyspace/use-sample';
import { Placement } from '@/components/routing/Placement';
import { Empty } from '@/components/ui/Empty';
import { Failure } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useScan } from '@/lib/client/use-scan';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import { SampleResult } from '@/lib/model/opening';
import { KeyFilters } from './KeyFilters';
import { KeyList } from './KeyList';
import { type KeysView, panels } from './keys-view';
import { LargeCacheNotice } from './LargeCacheNotice';
import { ScanScope } from './ScanScope';
import { ScanGaps, ScanStatus } from './ScanStatus';

const loading = <Skeleton height={420} role="status" aria-label="Loading" />;

const noSample = (reason: string | null) => (
  <Empty icon={CircleSlash} title="No sample could be read">
    {reason} Look up still finds a key by its exact name.
  </Empty>
);

/** One database's snapshot: takes it, says how complete and how old it is, and shows it in the chosen way. */
export function KeyBrowser({ view }: { view: KeysView }) {
  const [, update] = useUrlState();
  const { id, nodes, discovery } = useCluster();
  const isPool = nodes.filter(({ role }) => role === 'primary').length > 1 && discovery.source !== 'Redis Cluster';
  const { opening, job, error, again } = useScan(id, view.scope);
  const rescan = () => again.mutate();
  const share = job?.kind === 'sample' ? SampleResult.parse(job.result).share : 1;
  const sample = share !== null && share < 1 ? { share, cost: opening?.cost ?? null } : null;
  const large = opening?.large ?? false;

  function panel(scan: Job) {
    if (scan.kind === 'sample' && scan.state === 'running') return loading;
    if (share === null) return noSample([...new Set(scan.nodes.map(({ error }) => error?.message))].join(' '));
    if (view.panel === 'namespaces') return <Namespaces scan={scan} db={view.db} />;
    if (view.panel === 'insights') return <Insights scan={scan} db={view.db} />;
    if (view.panel === 'list') return <KeyList scan={scan} view={view} onRescan={rescan} />;
    if (!sample) return <Placement scan={scan} db={view.db} />;
    return <Empty title="Placement needs a full scan">A sample cannot show that no key is misplaced.</Empty>;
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
        {job && (
          <ScanStatus scan={job} starting={again.isPending} onRescan={large && job.kind === 'scan' ? null : rescan} />
        )}
      </Group>
      {view.panel === 'list' && <KeyFilters view={view} />}
      {opening?.large && (
        <LargeCacheNotice opening={opening} scan={job} sample={sample} view={view} onSample={rescan} />
      )}
      {opening && again.error && <Notice tone="warning">A new scan could not start. {again.error.message}</Notice>}
      {job && share !== null && <ScanGaps scan={job} />}
      {job && <ScanScope scan={job} only={view.only} large={large} />}
      {/* A panel keeps its figures until the next arrive, and those of a sample must not pass for a scan's. */}
      <SampleContext key={share} value={sample}>
        {job && panel(job)}
      </SampleContext>
      {opening && !job && noSample(opening.whyNoSample)}
      {!opening && (error ? <Failure error={again.error ?? error} retry={rescan} /> : loading)}
    </>
  );
}
