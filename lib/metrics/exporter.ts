import type { Reading } from '@/lib/engines/reading';
import type { Exposition, Family } from '@/lib/model/exposition';

/** One engine's figures, under the names of its usual exporter. */
export interface Exporter {
  up: Family;
  /** Each family with the statistic that it repeats. */
  copies: [Family, stat: string][];
  /** The figures that have labels of their own, or need arithmetic. */
  derive(page: Exposition, labels: string, reading: Reading): void;
}

/** NaN, which the page leaves out, when the server gave no number. */
export const numberOf = (stat: string | undefined): number => (stat ? Number(stat) : Number.NaN);
