import { Button, Group, Text } from '@mantine/core';
import { useInterval } from '@mantine/hooks';
import { RefreshCw } from 'lucide-react';
import { useState } from 'react';
import { JobProgress } from '@/components/jobs/JobProgress';
import { Notice } from '@/components/ui/Notice';
import { formatMoment } from '@/components/ui/time';
import { useCluster } from '@/lib/client/use-clusters';
import type { Job } from '@/lib/model/job';
import { countOf, formatCount, formatDuration } from '@/lib/model/units';

interface ScanStatusProps {
  scan: Job;
  starting: boolean;
  /** null where a new scan is offered beside its cost. */
  onRescan: (() => void) | null;
}

const NAMED_GAPS = 3;

export function ScanStatus({ scan, starting, onRescan }: ScanStatusProps) {
  const [now, setNow] = useState(Date.now);
  useInterval(() => setNow(Date.now()), 1000, { autoInvoke: true });
  const [doing, did] = scan.kind === 'sample' ? ['Sampling', 'Sampled'] : ['Scanning', 'Scanned'];
  if (scan.state === 'running') {
    const { done, total, step } = scan.progress;
    return (
      <JobProgress job={scan}>
        {step === 'sizes' ? 'Reading sizes' : doing}: {formatCount(done)}
        {total !== null && total >= done && ` of about ${formatCount(total)}`}
      </JobProgress>
    );
  }
  const ageSec = (now - scan.startedAt) / 1000;
  return (
    <Group gap="xs">
      <Text size="xs" c="dimmed" title={formatMoment(scan.startedAt)}>
        {did} {ageSec < 5 ? 'just now' : `${formatDuration(ageSec)} ago`}
      </Text>
      {onRescan && (
        <Button
          size="compact-xs"
          variant="default"
          leftSection={<RefreshCw size={12} aria-hidden />}
          loading={starting}
          onClick={onRescan}
        >
          Refresh
        </Button>
      )}
    </Group>
  );
}

/** Says which keys the list lacks, and why. */
export function ScanGaps({ scan }: { scan: Job }) {
  const { nodes } = useCluster();
  if (scan.state === 'cancelled')
    return <Notice tone="warning">The {scan.kind} was cancelled, so this list may be incomplete.</Notice>;
  const failed = scan.nodes.filter((outcome) => !outcome.ok);
  if (failed.length === 0 && scan.state !== 'failed') return null;
  const gaps = failed.map(({ id, count, error }) => (
    <div key={id}>
      {nodes.find((node) => node.id === id)?.address ?? id} {count ? 'was listed in part' : 'was not listed'}:{' '}
      {error?.message}
    </div>
  ));
  return (
    <Notice tone="warning">
      <strong>This list is incomplete.</strong> {failed.length === 0 && scan.error?.message}
      {gaps.slice(0, NAMED_GAPS)}
      {gaps.length > NAMED_GAPS && (
        <details>
          <summary>{countOf(gaps.length - NAMED_GAPS, 'more node')}</summary>
          {gaps.slice(NAMED_GAPS)}
        </details>
      )}
    </Notice>
  );
}
