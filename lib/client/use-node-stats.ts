import { useQuery } from '@tanstack/react-query';
import { type StatsGroup, StatsReply } from '@/lib/model/stats';
import { api } from './api';
import { useLiveInterval } from './use-session';

export const useNodeStats = (cluster: string, node: string, group: StatsGroup) =>
  useQuery({
    queryKey: ['stats', cluster, node, group],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/nodes/${node}/stats`, StatsReply, { query: { group }, signal }),
    refetchInterval: useLiveInterval(3),
  });
