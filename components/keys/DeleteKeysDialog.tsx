import { Modal, Text } from '@mantine/core';
import { Sample } from '@/components/bulk/Sample';
import { MarkerWarnings } from '@/components/frameworks/MarkerWarnings';
import { JobReport } from '@/components/jobs/JobReport';
import { useSample } from '@/components/keyspace/use-sample';
import { Confirmation } from '@/components/ui/Confirmation';
import { useCluster } from '@/lib/client/use-clusters';
import { useDeletion } from '@/lib/client/use-removal';
import { DeletionResult } from '@/lib/model/deletion';
import type { Key } from '@/lib/model/keys';
import { type MarkerClues, markerOf } from '@/lib/model/markers';
import { sumKnown } from '@/lib/model/metrics';
import { countOf, formatBytes, formatCount } from '@/lib/model/units';
import { formatKeyName } from './keys-view';

/** Up to this many names are all shown. More cannot be checked by eye, so the cluster's id must be typed. */
const SHOWN = 10;

interface DeleteKeysDialogProps {
  keys: Key[];
  db: number | undefined;
  clues: MarkerClues;
  /** With the keys that are now gone. Those on a node that failed are not, so they can be tried again. */
  onClose: (gone: Key[]) => void;
}

export function DeleteKeysDialog({ keys, db, clues, onClose }: DeleteKeysDialogProps) {
  const cluster = useCluster();
  const { start, job, lost } = useDeletion(cluster.id);
  const sampled = useSample() !== null;
  const busy = start.isPending || (job?.state === 'running' && !lost);
  const close = () => {
    if (!busy) onClose(keys.filter((key) => job?.nodes.some((node) => node.ok && node.id === key.node)));
  };
  const what = countOf(keys.length, 'key');
  const bytes = sumKnown(keys.map((key) => key.bytes));
  const markers = keys.flatMap((key) => markerOf(key, clues) ?? []);
  const deleted = DeletionResult.safeParse(job?.result).data?.deleted ?? null;
  const missing = job?.state === 'done' && deleted !== null ? keys.length - deleted : 0;
  return (
    <Modal
      opened
      onClose={close}
      title={<>Delete {what}</>}
      closeButtonProps={{ 'aria-label': 'Close', disabled: busy }}
    >
      {job ? (
        <JobReport
          job={job}
          lost={lost}
          doing="Deleting"
          summary={deleted === null ? 'The deletion did not finish.' : `Deleted ${formatCount(deleted)} of ${what}.`}
          note={
            missing > 0
              ? `${countOf(missing, 'key was', 'keys were')} already gone: expired, evicted or deleted since the scan.`
              : null
          }
          describe={({ count }) => (count === undefined ? 'Done' : `${countOf(count, 'key')} deleted`)}
          onClose={close}
        />
      ) : (
        <Confirmation
          phrase={keys.length > SHOWN ? cluster.id : undefined}
          action={`Delete ${what}`}
          request={start}
          onConfirm={() => start.mutate({ keys: keys.map(({ id, node }) => ({ id, node })), db, confirm: cluster.id })}
          onCancel={close}
        >
          <Text size="sm">
            {what}
            {bytes !== null && ` (${formatBytes(bytes)})`} will be deleted from{' '}
            {db !== undefined && `database ${db} of `}
            <strong>{cluster.id}</strong>. This cannot be undone.
            {sampled && ' They were picked from a sample, so others like them stay in the cache.'}
          </Text>
          <Sample
            label="Keys to delete"
            lines={keys.slice(0, SHOWN).map(({ name }) => formatKeyName(name))}
            total={keys.length}
          />
          <MarkerWarnings markers={markers} total={markers.length} />
        </Confirmation>
      )}
    </Modal>
  );
}
