import { useQuery } from '@tanstack/react-query';
import { SlabsReply } from '@/lib/model/memory';
import { api } from './api';
import { useLiveInterval } from './use-session';

export const useSlabs = (cluster: string, node: string) =>
  useQuery({
    queryKey: ['slabs', cluster, node],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/nodes/${node}/slabs`, SlabsReply, { signal }),
    refetchInterval: useLiveInterval(),
  });
