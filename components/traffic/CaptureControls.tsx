import { Button, NativeSelect, Progress, Stack } from '@mantine/core';
import { Play, Square } from 'lucide-react';
import type { ReactNode } from 'react';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import { formatMoment } from '@/components/ui/time';
import { useStartCapture } from '@/lib/client/use-capture';
import { useCluster } from '@/lib/client/use-clusters';
import { useCancelJob } from '@/lib/client/use-job';
import { useUrlState } from '@/lib/client/use-url-state';
import { type CaptureJob, MAX_CAPTURE_SEC } from '@/lib/model/capture';
import { ratio } from '@/lib/model/metrics';
import { formatDuration } from '@/lib/model/units';
import { HeadroomWarning } from './HeadroomWarning';

const SHORT_LENGTHS = [10, 30, 60, 300];
/** Only a long capture shows what more memory would do. MONITOR costs too much for that. */
const ALL_LENGTHS = [...SHORT_LENGTHS, 900, MAX_CAPTURE_SEC];
const DEFAULT_SEC = 30;

function statusOf(capture: CaptureJob | null): string {
  if (!capture) return 'Follows every operation on every primary, and ends by itself. No value is kept.';
  const { state, progress, result, startedAt } = capture;
  if (state !== 'running') {
    const how = { done: 'Captured', cancelled: 'Stopped after', failed: 'Incomplete: captured' }[state];
    return `${how} ${formatDuration(result.seconds)}, starting ${formatMoment(startedAt)}.`;
  }
  if (progress.step === 'starting') return 'Waiting for the servers to begin…';
  return `Capturing: ${formatDuration(Math.floor(progress.done))} of ${formatDuration(progress.total)}. Use your application now.`;
}

export function CaptureControls({ capture, children }: { capture: CaptureJob | null; children: ReactNode }) {
  const cluster = useCluster();
  const [params, update] = useUrlState();
  const costly = cluster.engine === 'redis';
  const lengths = costly ? SHORT_LENGTHS : ALL_LENGTHS;
  const seconds = lengths.find((length) => String(length) === params.get('seconds')) ?? DEFAULT_SEC;
  const start = useStartCapture(cluster.id);
  const stop = useCancelJob();
  const running = capture?.state === 'running';
  const error = start.error ?? stop.error;
  const actions = (
    <>
      <NativeSelect
        aria-label="Length of the capture"
        size="xs"
        disabled={running}
        value={seconds}
        data={lengths.map((length) => ({ value: String(length), label: formatDuration(length) }))}
        onChange={(event) => update({ seconds: event.currentTarget.value })}
      />
      {running ? (
        <Button
          size="xs"
          variant="default"
          leftSection={<Square size={12} />}
          loading={stop.isPending}
          onClick={() => stop.mutate(capture.id)}
        >
          Stop capture
        </Button>
      ) : (
        <Button
          size="xs"
          leftSection={<Play size={12} />}
          loading={start.isPending}
          onClick={() => start.mutate(seconds)}
        >
          Start capture
        </Button>
      )}
    </>
  );
  return (
    <Section title="Capture" hint={statusOf(capture)} actions={actions}>
      <Stack gap="sm">
        {capture && (
          <Progress
            aria-label="Progress"
            size="xs"
            color={running ? undefined : 'var(--mantine-color-default-border)'}
            value={100 * (ratio(capture.progress.done, capture.progress.total) ?? 0)}
          />
        )}
        {error && <Notice tone="critical">{error.message}</Notice>}
        {children}
        {costly && <HeadroomWarning cluster={cluster.id} />}
        {costly && (
          <Notice tone="warning">
            A capture uses MONITOR, which makes Redis copy out every command, values included. That can halve the
            throughput of a busy server, so keep it short.
          </Notice>
        )}
      </Stack>
    </Section>
  );
}
