import { Button, Group, Progress, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useCancelJob } from '@/lib/client/use-job';
import type { Job } from '@/lib/model/job';
import { ratio } from '@/lib/model/metrics';

/** A running job: what it is doing, how far it is, and a way to stop it. */
export function JobProgress({ job, children }: { job: Job; children: ReactNode }) {
  const cancel = useCancelJob();
  const share = ratio(job.progress.done, job.progress.total);
  return (
    <Group gap="sm">
      <Text size="xs" c="dimmed">
        {children}
      </Text>
      <Progress
        aria-label="Progress"
        size="sm"
        flex="1 1 5rem"
        value={Math.min(1, share ?? 1) * 100}
        animated={share === null}
      />
      <Button size="compact-xs" variant="default" loading={cancel.isPending} onClick={() => cancel.mutate(job.id)}>
        Cancel
      </Button>
      {cancel.error && (
        <Text size="xs" c="var(--critical)" role="alert">
          {cancel.error.message}
        </Text>
      )}
    </Group>
  );
}
