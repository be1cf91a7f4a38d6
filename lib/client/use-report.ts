import { useQuery } from '@tanstack/react-query';
import { Report } from '@/lib/model/stats';
import { api } from './api';
import { useLiveInterval } from './use-session';

export const useReport = (cluster: string) =>
  useQuery({
    queryKey: ['report', cluster],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/report`, Report, { signal }),
    refetchInterval: useLiveInterval(),
  });
