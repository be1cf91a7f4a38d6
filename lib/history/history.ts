import type { Cluster } from '@/lib/model/cluster';
import type { HistoryPoints } from '@/lib/model/history';

export interface HistoryRange {
  cluster: string;
  /** Without it, the cluster's totals. */
  node?: string;
  from: number;
  to: number;
}

/** Where past figures are kept. */
export interface History {
  record(time: number, clusters: Cluster[]): void;
  read(range: HistoryRange): Promise<HistoryPoints>;
}
