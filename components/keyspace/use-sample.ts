import { createContext, useContext } from 'react';
import type { Figure } from '@/lib/model/metrics';
import type { ScanCost } from '@/lib/model/opening';
import { countOf, formatBytes, formatCount, formatPercent, formatShort } from '@/lib/model/units';

export interface Sample {
  /** Of all keys; below 1. */
  share: number;
  /** Of reading them all. */
  cost: ScanCost | null;
}

export const SampleContext = createContext<Sample | null>(null);

/** null unless the keys in view are a sample. */
export const useSample = () => useContext(SampleContext);

const exact = {
  count: formatCount,
  keys: (count: number) => countOf(count, 'key'),
  bytes: formatBytes,
  percent: formatPercent,
};

/** Writes what was counted in a snapshot as a figure of the cache: from a sample, scaled up and marked. */
export function useAmounts(): typeof exact {
  const share = useSample()?.share;
  if (share === undefined) return exact;
  const estimate = (seen: number) => `~${formatShort(Number((seen / share).toPrecision(2)))}`;
  return {
    count: (seen: Figure) => (seen === null ? formatCount(null) : seen === 0 ? 'none seen' : estimate(seen)),
    keys: (seen) => (seen === 0 ? 'None in the sample' : `${estimate(seen)} keys`),
    bytes: (seen) => (seen === null ? formatBytes(null) : seen === 0 ? '–' : `~${formatBytes(seen / share)}`),
    percent: (ratio) => `${ratio === null ? '' : '~'}${formatPercent(ratio)}`,
  };
}
