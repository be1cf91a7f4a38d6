import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { JobReport } from '@/components/jobs/JobReport';
import { listingCostOf } from '@/components/keys/scan-cost';
import { useSample } from '@/components/keyspace/use-sample';
import { useCluster } from '@/lib/client/use-clusters';
import { useDeletion } from '@/lib/client/use-removal';
import { type DeletionMatch, DeletionResult } from '@/lib/model/deletion';
import { countOf, formatCount } from '@/lib/model/units';
import { DeleteMatchForm } from './DeleteMatchForm';

interface DeleteMatchDialogProps {
  match: DeletionMatch;
  db: number | undefined;
  onClose: () => void;
}

export function DeleteMatchDialog({ match, db, onClose }: DeleteMatchDialogProps) {
  const { start, job, lost } = useDeletion(useCluster().id);
  const sample = useSample();
  const [counting, setCounting] = useState(false);
  const busy = start.isPending || (job?.state === 'running' && !lost);
  const { matched = 0, deleted = 0 } = DeletionResult.safeParse(job?.result).data ?? {};
  const counts = `${formatCount(deleted)} of ${countOf(matched, 'key')}`;
  const gone = job?.state === 'done' ? matched - deleted : 0;
  return (
    <Modal
      opened
      onClose={() => busy || onClose()}
      title="Delete matching keys"
      closeButtonProps={{ 'aria-label': 'Close', disabled: busy }}
    >
      {job ? (
        <JobReport
          job={job}
          lost={lost}
          doing={job.progress.step === 'deleting' ? `Deleted ${counts}` : 'Listing the matches'}
          summary={`Deleted ${counts}${job.state === 'done' ? '' : ' found; matches may remain'}.`}
          note={gone > 0 ? `${countOf(gone, 'key')} went meanwhile: expired, evicted or deleted elsewhere.` : null}
          describe={({ count = 0 }) => `${countOf(count, 'key')} deleted`}
          onClose={onClose}
        />
      ) : sample && !counting ? (
        <Stack gap="sm">
          <Text size="sm">
            <strong>This acts on the whole cache, not on the sample.</strong> Counting the matches{' '}
            {listingCostOf(sample.cost)}, and deleting them reads as many again. Nothing is deleted until you confirm.
          </Text>
          <Group justify="flex-end">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button onClick={() => setCounting(true)}>Count the matches</Button>
          </Group>
        </Stack>
      ) : (
        <DeleteMatchForm match={match} db={db} start={start} onCancel={onClose} />
      )}
    </Modal>
  );
}
