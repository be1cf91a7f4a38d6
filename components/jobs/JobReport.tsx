import { Button, Group, Stack, Text } from '@mantine/core';
import { Notice } from '@/components/ui/Notice';
import type { Job, NodeOutcome } from '@/lib/model/job';
import { JobProgress } from './JobProgress';
import { NodeResults } from './NodeResults';

interface JobReportProps {
  job: Job;
  /** Why the job can no longer be followed. */
  lost: Error | null;
  /** "Flushing", "Deleting". */
  doing: string;
  /** What was done, in true counts. */
  summary: string;
  note?: string | null;
  describe: (outcome: NodeOutcome) => string;
  onClose: () => void;
}

/** The second half of a dialog that starts a job: its progress, then its result on each node. */
export function JobReport({ job, lost, doing, summary, note, describe, onClose }: JobReportProps) {
  const running = job.state === 'running';
  const explained = job.nodes.some((node) => !node.ok);
  return (
    <Stack gap="sm">
      {running ? (
        <JobProgress job={job}>{doing}…</JobProgress>
      ) : (
        <Notice tone={job.state === 'done' ? 'good' : job.state === 'cancelled' ? 'warning' : 'critical'}>
          {job.state === 'cancelled' && 'Cancelled. '}
          {summary} {job.state === 'failed' && !explained && job.error?.message}
        </Notice>
      )}
      {lost && <Notice tone="warning">The result is not known. {lost.message}</Notice>}
      <NodeResults outcomes={job.nodes} describe={describe} />
      {note && (
        <Text size="sm" c="dimmed">
          {note}
        </Text>
      )}
      {!running && (
        <Group justify="flex-end">
          <Button variant="default" onClick={onClose} autoFocus>
            Done
          </Button>
        </Group>
      )}
    </Stack>
  );
}
