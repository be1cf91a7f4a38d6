import { Text } from '@mantine/core';
import type { Coverage } from '@/lib/model/namespaces';
import { useAmounts, useSample } from './use-sample';

/** A count of this many sampled keys has a standard error of a fifth. */
const FEW_SEEN = 25;

/** A quiet line, as the page already warns of what the scan missed, and why. */
export function CoverageNotice({ coverage: { running, partial, unsized } }: { coverage: Coverage }) {
  const [sample, amounts] = [useSample(), useAmounts()];
  const reasons = [
    running && 'The scan is still running: these figures cover the keys found so far.',
    sample &&
      `Figures marked ~ are estimates from the sample. One under ${amounts.keys(FEW_SEEN)} is rough, and a few huge keys may be missed.`,
    partial && !sample && 'The snapshot is partial: these figures cover only the keys that it holds.',
    unsized > 0 && `Bytes leave out ${amounts.keys(unsized)} of unknown size.`,
  ].filter(Boolean);
  return (
    reasons.length > 0 && (
      <Text size="xs" c={partial && !sample ? 'var(--warning)' : 'dimmed'}>
        {reasons.join(' ')}
      </Text>
    )
  );
}
