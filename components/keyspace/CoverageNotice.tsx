import { Notice } from '@/components/ui/Notice';
import type { Coverage } from '@/lib/model/namespaces';
import { countOf } from '@/lib/model/units';

export function CoverageNotice({ coverage: { running, partial, unsized } }: { coverage: Coverage }) {
  const reasons = [
    running && 'The scan is still running: these figures cover the keys found so far.',
    partial && 'The snapshot is partial: these figures cover only the keys that it holds.',
    unsized > 0 && `Bytes leave out ${countOf(unsized, 'key')} of unknown size.`,
  ].filter(Boolean);
  return reasons.length > 0 && <Notice tone={partial ? 'warning' : 'info'}>{reasons.join(' ')}</Notice>;
}
