import { FileInput, Modal, NumberInput, Stack } from '@mantine/core';
import { useState } from 'react';
import { JobReport } from '@/components/jobs/JobReport';
import { useCluster } from '@/lib/client/use-clusters';
import { useImport } from '@/lib/client/use-removal';
import { ImportResult, MAX_IMPORT_BYTES } from '@/lib/model/transfer';
import { countOf, formatBytes, formatCount } from '@/lib/model/units';
import { ImportFlaws } from './ImportFlaws';
import { ImportForm } from './ImportForm';

function summaryOf({ written, skipped, expired }: ImportResult): string {
  const left = [skipped && `${formatCount(skipped)} existing`, expired && `${formatCount(expired)} expired`].filter(
    Boolean,
  );
  return `Wrote ${countOf(written, 'key')}${left.length ? `; skipped ${left.join(' and ')}` : ''}.`;
}

interface ImportDialogProps {
  /** The database that is being browsed, if one was chosen. */
  db: number | undefined;
  onClose: (written: number) => void;
}

export function ImportDialog({ db: browsedDb, onClose }: ImportDialogProps) {
  const cluster = useCluster();
  const [db, setDb] = useState(browsedDb);
  const { start, job, lost } = useImport(cluster.id);
  const [{ file, choice }, setChosen] = useState<{ file: File | null; choice: number }>({ file: null, choice: 0 });
  const busy = start.isPending || (job?.state === 'running' && !lost);
  const result = ImportResult.safeParse(job?.result).data;
  const close = () => busy || onClose(result?.written ?? 0);
  const tooLarge = file !== null && file.size > MAX_IMPORT_BYTES;
  return (
    <Modal
      opened
      onClose={close}
      title={
        <>
          Import into {db !== undefined && `database ${db} of `}
          {cluster.id}
        </>
      }
      closeButtonProps={{ 'aria-label': 'Close', disabled: busy }}
    >
      {job && result ? (
        <Stack gap="sm">
          <ImportFlaws result={result} />
          <JobReport
            job={job}
            lost={lost}
            doing={`Wrote ${countOf(result.written, 'key')}`}
            summary={summaryOf(result)}
            describe={({ count = 0 }) => `${countOf(count, 'key')} written`}
            onClose={close}
          />
        </Stack>
      ) : (
        <Stack gap="sm">
          <FileInput
            label="Export file"
            description={`JSON Lines from Export, up to ${formatBytes(MAX_IMPORT_BYTES)}. You see a preview first.`}
            placeholder="Choose a file"
            value={file}
            onChange={(next) => setChosen({ file: next, choice: choice + 1 })}
            error={tooLarge && `This file has ${formatBytes(file.size)}. Export smaller matches.`}
            disabled={busy}
            data-autofocus
          />
          {cluster.engine === 'redis' && (
            <NumberInput
              label="Database"
              placeholder="The cluster's own"
              allowNegative={false}
              allowDecimal={false}
              hideControls
              value={db ?? ''}
              onChange={(value) => setDb(value === '' ? undefined : Number(value))}
              disabled={busy}
            />
          )}
          {file && !tooLarge && <ImportForm key={choice} file={file} db={db} start={start} onCancel={close} />}
        </Stack>
      )}
    </Modal>
  );
}
