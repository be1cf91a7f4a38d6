import { Button, Group, Text } from '@mantine/core';
import type { Sample } from '@/components/keyspace/use-sample';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useFullScan } from '@/lib/client/use-scan';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import type { Opening } from '@/lib/model/opening';
import { formatCount, formatPercent } from '@/lib/model/units';
import { type KeysView, searchNameOf } from './keys-view';
import { fullScanCostOf, listingCostOf } from './scan-cost';

interface LargeCacheNoticeProps {
  opening: Opening;
  scan: Job | null | undefined;
  sample: Sample | null;
  view: KeysView;
  onSample: () => void;
}

function headlineOf({ scan, sample, view }: LargeCacheNoticeProps): [title: string, detail?: string] {
  if (scan?.kind === 'scan' && scan.state !== 'done') return ['The scan did not reach every key.'];
  if (scan?.kind === 'scan') return [view.searched ? 'This is a search of the whole cache.' : 'This is a full scan.'];
  if (scan?.state === 'running') return ['Reading a sample of the keys.'];
  if (sample) {
    const part = sample.share > 0.1 ? formatPercent(sample.share) : `1 in ${formatCount(1 / sample.share)}`;
    return [`This is a sample: about ${part} of the keys.`, 'Look up finds any key by its exact name.'];
  }
  if (scan?.nodes.some(({ ok }) => ok)) return ['The sample took in every key that it could reach.'];
  return ['This cache is not listed until you ask.'];
}

/** Says what is shown of a cache that is too large to list unasked, and offers the rest beside its cost. */
export function LargeCacheNotice(props: LargeCacheNoticeProps) {
  const { opening, scan, view, onSample } = props;
  const [, update] = useUrlState();
  const full = useFullScan(useCluster().id);
  const scanned = scan?.kind === 'scan';
  if (scanned && scan.state === 'running') return null;
  const [title, detail] = headlineOf(props);
  const search = view.panel === 'list' && (view.searched || !scanned) ? view.match : null;
  const searchAll = () =>
    full.mutate(
      { db: view.db, match: search ?? undefined },
      { onSuccess: () => update({ searched: searchNameOf(view), only: null }) },
    );
  const scanLabel = scanned ? 'Scan again' : view.only ? 'Scan for this prefix' : 'Scan every key';
  return (
    <Notice>
      <Group justify="space-between" gap="xs">
        <div style={{ flex: '1 1 24rem' }}>
          <strong>{title}</strong> {detail}
          <Text size="xs" mt={2}>
            {search
              ? `A search of everything ${listingCostOf(opening.cost)}. Cachescope keeps only the matches in memory.`
              : fullScanCostOf(opening.cost)}
          </Text>
          {full.error && <div role="alert">It could not start. {full.error.message}</div>}
        </div>
        <Group gap="xs">
          {scanned && !view.searched && !opening.whyNoSample && (
            <Button size="compact-xs" variant="default" onClick={onSample}>
              Take a sample
            </Button>
          )}
          <Button
            size="compact-xs"
            variant="default"
            loading={full.isPending}
            onClick={search ? searchAll : () => full.mutate(view.scope)}
          >
            {search ? 'Search every key' : scanLabel}
          </Button>
        </Group>
      </Group>
    </Notice>
  );
}
