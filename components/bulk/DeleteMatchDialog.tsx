import { Modal } from '@mantine/core';
import { JobReport } from '@/components/jobs/JobReport';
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
      ) : (
        <DeleteMatchForm match={match} db={db} start={start} onCancel={onClose} />
      )}
    </Modal>
  );
}
