import { Button, Skeleton, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { JobProgress } from '@/components/jobs/JobProgress';
import { NodeResults } from '@/components/jobs/NodeResults';
import { Notice } from '@/components/ui/Notice';
import type { useDryRun } from '@/lib/client/use-dry-run';

interface DryRunProps {
  run: ReturnType<typeof useDryRun>;
  doing: string;
  children: (result: unknown) => ReactNode;
}

/** A preview's progress and failures, and then what it found. */
export function DryRun({ run: { job, error, again }, doing, children }: DryRunProps) {
  const retry = (
    <Button size="compact-xs" variant="default" onClick={() => void again()}>
      Try again
    </Button>
  );
  if (error || job?.state === 'cancelled') {
    return (
      <Notice tone={error ? 'critical' : 'info'} action={retry}>
        {error?.message ?? 'The preview was cancelled. Nothing was changed.'}
      </Notice>
    );
  }
  if (!job || job.state === 'running') {
    return (
      <Stack gap="sm">
        {job && <JobProgress job={job}>{doing}…</JobProgress>}
        <Skeleton height={160} role="status" aria-label={doing} />
      </Stack>
    );
  }
  return (
    <Stack gap="sm">
      {job.state === 'failed' && (
        <Notice tone="warning" action={retry}>
          This preview does not cover the whole cluster. {job.error?.message}
        </Notice>
      )}
      <NodeResults outcomes={job.nodes.filter(({ ok }) => !ok)} describe={() => 'It answered for some keys'} />
      {children(job.result)}
    </Stack>
  );
}
