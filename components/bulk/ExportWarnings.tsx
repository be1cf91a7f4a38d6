import { Button, Group, Modal, Stack } from '@mantine/core';
import { useEffect, useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import { onEvent } from '@/lib/client/live';
import { EXPORT_OUTCOME, ExportOutcome } from '@/lib/model/export-outcome';

/** Waits for the end of an export that was just asked for, and speaks up only if its file may lack keys. */
export function ExportWarnings({ cluster, onEnd }: { cluster: string; onEnd: () => void }) {
  const [warnings, setWarnings] = useState<string[] | null>(null);
  useEffect(
    () =>
      onEvent('job', (job) => {
        if (job.kind !== EXPORT_OUTCOME || job.cluster !== cluster) return;
        const outcome = ExportOutcome.parse(job.result);
        setWarnings((shown) => shown ?? outcome.warnings);
      }),
    [cluster],
  );
  useEffect(() => {
    if (warnings?.length === 0) onEnd();
  }, [warnings, onEnd]);
  return (
    <Modal opened={!!warnings?.length} onClose={onEnd} title="The export may lack keys">
      <Stack gap="sm">
        {warnings?.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
        <Group justify="flex-end">
          <Button variant="default" onClick={onEnd}>
            Done
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
