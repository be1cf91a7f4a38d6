import { useQuery } from '@tanstack/react-query';
import { Advice } from '@/lib/model/advice';
import { api } from './api';
import { useLiveInterval } from './use-session';

export const useAdvice = (cluster: string) =>
  useQuery({
    queryKey: ['advice', cluster],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/advice`, Advice, { signal }),
    refetchInterval: useLiveInterval(5),
  });
