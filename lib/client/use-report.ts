import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Report, type ReportQuery } from '@/lib/model/stats';
import { api } from './api';
import { useLiveInterval } from './use-session';

export const useReport = (cluster: string, query: ReportQuery) =>
  useQuery({
    queryKey: ['report', cluster, query],
    placeholderData: keepPreviousData,
    queryFn: ({ signal }) => api(`/clusters/${cluster}/report`, Report, { query, signal }),
    refetchInterval: useLiveInterval(),
  });
