import { useQuery } from '@tanstack/react-query';
import { NodeDetails } from '@/lib/model/details';
import { api } from './api';
import { useLiveInterval } from './use-session';

export const useNodeDetails = (cluster: string, node: string, enabled: boolean) =>
  useQuery({
    queryKey: ['details', cluster, node],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/nodes/${node}/details`, NodeDetails, { signal }),
    refetchInterval: useLiveInterval(2),
    enabled,
  });
