import { useQuery } from '@tanstack/react-query';
import type { Cluster } from '@/lib/model/cluster';
import { DatabasesReply } from '@/lib/model/memory';
import { api } from './api';

/** It starts with `scan-keys`, which every change of keys refreshes. */
export const databasesKey = (cluster: string) => ['scan-keys', 'databases', cluster];

/** Stays without data for a cluster that has no databases. */
export const useDatabases = ({ id, nodes }: Cluster) =>
  useQuery({
    queryKey: databasesKey(id),
    queryFn: ({ signal }) => api(`/clusters/${id}/databases`, DatabasesReply, { signal }),
    enabled: nodes.some((node) => node.capabilities.databases.available),
    staleTime: 0,
  });
