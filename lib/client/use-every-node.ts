import { useQuery } from '@tanstack/react-query';
import { ClustersReply } from '@/lib/model/cluster';
import { api } from './api';

/** Every cluster with its nodes, asked for once: the event stream carries only the open cluster's. */
export const useEveryNode = () =>
  useQuery({
    queryKey: ['every-node'],
    queryFn: async ({ signal }) => (await api('/clusters', ClustersReply, { signal })).clusters,
  });
