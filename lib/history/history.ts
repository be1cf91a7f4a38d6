import type { Cluster } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import type { HistoryPoints, HistoryQuery } from '@/lib/model/history';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';

const DEFAULT_SPAN_MS = 15 * 60_000;

export interface HistoryRange {
  cluster: string;
  /** Without it, the cluster's totals. */
  node?: string;
  from: number;
  to: number;
  maxPoints?: number;
}

/** Where past figures are kept. */
export interface History {
  /** Never throws: live monitoring goes on whatever happens to the storage. */
  record(time: number, clusters: Cluster[]): void;
  read(range: HistoryRange): Promise<HistoryPoints>;
}

export function requireOrdered({ from, to }: HistoryRange): void {
  if (from > to) throw new Fault('bad-request', `The range ends before it begins: from is ${from} and to is ${to}.`);
}

export function rangeOf(cluster: WatchedCluster, query: HistoryQuery): HistoryRange {
  const { node, maxPoints, to = Date.now(), from = to - DEFAULT_SPAN_MS } = query;
  return { cluster: cluster.id, node: node ? cluster.node(node).id : undefined, from, to, maxPoints };
}
