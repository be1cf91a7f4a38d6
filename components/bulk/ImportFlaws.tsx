import { Notice } from '@/components/ui/Notice';
import type { ImportResult } from '@/lib/model/transfer';
import { Sample } from './Sample';

export function ImportFlaws({ result: { bad, badLines, incomplete } }: { result: ImportResult }) {
  return (
    <>
      {incomplete && <Notice tone="warning">{incomplete}</Notice>}
      <Sample label="Bad lines" lines={badLines.map(({ line, message }) => `Line ${line}: ${message}`)} total={bad} />
    </>
  );
}
