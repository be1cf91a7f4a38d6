import { formatPercent } from '@/lib/model/units';
import type { Figure } from '../suite';

interface Outcome {
  actual: number;
  predicted: number | undefined;
  /** Why nothing was predicted. */
  why: string | undefined;
}

/** How far a predicted hit ratio is from a real server's, with `limit` in points. */
export function errorAt(name: string, factor: number, { actual, predicted, why }: Outcome, limit?: number): Figure {
  // A size that must be predicted and is not counts as a miss.
  const absent = limit === undefined ? null : Number.NaN;
  const claim = predicted === undefined ? `no point (${why})` : `${formatPercent(predicted)} predicted`;
  return {
    name: `${name}: error at ${factor} ×`,
    value: predicted === undefined ? absent : 100 * Math.abs(predicted - actual),
    unit: 'points',
    limit,
    note: `${formatPercent(actual)} real, ${claim}`,
  };
}
