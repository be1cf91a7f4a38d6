import { useQuery } from '@tanstack/react-query';
import { ConnectionsReply } from '@/lib/model/connections';
import { api } from './api';
import { useLiveInterval } from './use-session';

export const useConnections = (cluster: string, node: string) =>
  useQuery({
    queryKey: ['connections', cluster, node],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/nodes/${node}/connections`, ConnectionsReply, { signal }),
    refetchInterval: useLiveInterval(3),
  });
