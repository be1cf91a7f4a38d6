import { Text } from '@mantine/core';
import type { Coverage } from '@/lib/model/namespaces';
import { countOf } from '@/lib/model/units';

/** A quiet line, as the page already warns of what the scan missed, and why. */
export function CoverageNotice({ coverage: { running, partial, unsized } }: { coverage: Coverage }) {
  const reasons = [
    running && 'The scan is still running: these figures cover the keys found so far.',
    partial && 'The snapshot is partial: these figures cover only the keys that it holds.',
    unsized > 0 && `Bytes leave out ${countOf(unsized, 'key')} of unknown size.`,
  ].filter(Boolean);
  return (
    reasons.length > 0 && (
      <Text size="xs" c={partial ? 'var(--warning)' : 'dimmed'}>
        {reasons.join(' ')}
      </Text>
    )
  );
}
