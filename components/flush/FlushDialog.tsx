import { Modal } from '@mantine/core';
import { JobReport } from '@/components/jobs/JobReport';
import { useCluster } from '@/lib/client/use-clusters';
import { useFlush } from '@/lib/client/use-removal';
import { FlushResult } from '@/lib/model/keys';
import { countOf, formatDuration } from '@/lib/model/units';
import { FlushForm } from './FlushForm';

export function FlushDialog({ onClose }: { onClose: () => void }) {
  const cluster = useCluster();
  const { start, job, lost } = useFlush(cluster.id);
  const busy = start.isPending || (job?.state === 'running' && !lost);
  const { delaySec, db } = start.variables ?? {};
  const verb = delaySec ? 'Will flush' : 'Flushed';
  const when = delaySec ? ` in ${formatDuration(delaySec)}` : '';
  const flushed = job?.nodes.filter((node) => node.ok).length ?? 0;
  const what = db === undefined ? '' : ` database ${db} on`;
  return (
    <Modal
      opened
      onClose={() => busy || onClose()}
      title={<>Flush {cluster.id}</>}
      closeButtonProps={{ 'aria-label': 'Close', disabled: busy }}
    >
      {job ? (
        <JobReport
          job={job}
          lost={lost}
          doing="Flushing"
          summary={`${verb}${what} ${flushed} of ${countOf(job.nodes.length, 'node')}${when}.`}
          note={FlushResult.safeParse(job.result).data?.note}
          describe={() => verb + when}
          onClose={onClose}
        />
      ) : (
        <FlushForm start={start} onCancel={onClose} />
      )}
    </Modal>
  );
}
