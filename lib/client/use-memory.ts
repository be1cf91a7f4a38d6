import { useQuery } from '@tanstack/react-query';
import { MemoryBreakdown } from '@/lib/model/memory';
import { api } from './api';
import { useLiveInterval } from './use-session';

export const useMemory = (cluster: string, node: string) =>
  useQuery({
    queryKey: ['memory', cluster, node],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/nodes/${node}/memory`, MemoryBreakdown, { signal }),
    refetchInterval: useLiveInterval(2),
  });
