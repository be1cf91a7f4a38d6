import { createContext, useContext } from 'react';
import type { Cluster } from '@/lib/model/cluster';
import { useLive } from './live';

/** Every cluster's latest totals; undefined until the first sample. Only the open cluster has its `nodes`. */
export const useClusters = (): Cluster[] | undefined => useLive((live) => live.sample?.clusters);

export const ClusterContext = createContext<Cluster | null>(null);

/** The cluster of the current page, with its nodes, as of the latest sample. */
export function useCluster(): Cluster {
  const cluster = useContext(ClusterContext);
  if (!cluster) throw new Error('useCluster needs the cluster layout above it');
  return cluster;
}
