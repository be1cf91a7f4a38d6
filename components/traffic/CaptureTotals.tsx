import { Text } from '@mantine/core';
import { NodeResults } from '@/components/jobs/NodeResults';
import { Facts } from '@/components/ui/Facts';
import { Notice } from '@/components/ui/Notice';
import type { CaptureJob, NamespaceTraffic } from '@/lib/model/capture';
import { ratio } from '@/lib/model/metrics';
import { countOf, formatCount, formatPercent, formatRate } from '@/lib/model/units';

export function CaptureTotals({ capture: { result, state, nodes, error } }: { capture: CaptureJob }) {
  const { events, dropped, falseReads, sampleRate, tellsHits } = result;
  const sum = (figure: (row: NamespaceTraffic) => number | null) =>
    result.namespaces.reduce((total, row) => total + (figure(row) ?? 0), 0);
  const reads = sum((row) => row.reads);
  const hitRatio = tellsHits
    ? ratio(
        sum((row) => row.hits),
        reads,
      )
    : null;
  const caveats = [
    tellsHits && state === 'running' && 'The expected hit ratio at other memory sizes follows when it ends.',
    !tellsHits && events > 0 && 'Redis does not say whether a read was a hit or a miss, nor how large its reply was.',
    !result.tellsOwn && "On a Unix socket all clients look alike, so Cachescope's own commands are counted too.",
    falseReads &&
      `memcached logs a delete, touch or increment as a get: about ${formatCount(falseReads)} of the reads were those.`,
    sampleRate < 1 &&
      `There were too many keys to follow each, so counts of keys are estimated from 1 in ${formatCount(1 / sampleRate)}.`,
  ].filter(Boolean);
  return (
    <>
      <Facts
        large
        facts={[
          { label: 'Operations', value: formatCount(events), note: formatRate(ratio(events, result.seconds)) },
          { label: 'Reads', value: formatCount(reads) },
          { label: 'Writes', value: formatCount(sum((row) => row.writes)) },
          { label: 'Hit ratio', value: formatPercent(hitRatio) },
          { label: 'Keys', value: formatCount(result.keys), note: sampleRate < 1 && 'estimated' },
          { label: 'Dropped', value: formatCount(dropped), note: state === 'running' && 'known at the end' },
        ]}
      />
      {caveats.length > 0 && (
        <Text size="xs" c="dimmed">
          {caveats.join(' ')}
        </Text>
      )}
      {dropped !== null && dropped > 0 && (
        <Notice tone="warning">
          {countOf(dropped, 'event')} did not reach this capture. Take its figures as a sample, not as totals.
        </Notice>
      )}
      {state === 'failed' && error && <Notice tone="critical">{error.message}</Notice>}
      {nodes.some(({ ok }) => !ok) && (
        <NodeResults outcomes={nodes} describe={({ count }) => `${countOf(count ?? 0, 'operation')} captured`} />
      )}
    </>
  );
}
