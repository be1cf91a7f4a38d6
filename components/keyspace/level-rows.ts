import type { Amount, NamespacesReply } from '@/lib/model/namespaces';

export type Measure = keyof Amount;

export interface LevelRow extends Amount {
  /** null for the rows that stand for what no listed namespace holds. */
  namespace: string | null;
  label: string;
  share: number;
  fill: string;
}

// Series 4 is grey, and kept for those rows.
const fills = [1, 2, 3, 5, 6].map((series) => `var(--series-${series})`);

/** The rows of one level, the largest first. They add up to its total. */
export function levelRows({ namespaces, direct, others, total }: NamespacesReply, measure: Measure): LevelRow[] {
  const named = namespaces
    .map((namespace, rank) => ({ ...namespace, fill: fills[rank % fills.length] as string }))
    .sort((a, b) => (b[measure] ?? 0) - (a[measure] ?? 0));
  const rest = [
    { ...others, label: 'Other namespaces' },
    { ...direct, label: 'Keys at this level' },
  ].map((row) => ({ ...row, namespace: null, fill: 'var(--series-4)' }));
  return [...named, ...rest]
    .filter(({ keys }) => keys > 0)
    .map((row) => ({ ...row, share: (row[measure] ?? 0) / (total[measure] || 1) }));
}
