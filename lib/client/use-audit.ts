import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { AuditReply } from '@/lib/model/audit';
import { api, apiUrl, type Query } from './api';

const PAGE = 50;

/** Read on request only, so that rows never move under the reader. */
export const useAudit = (query: Query) =>
  useQuery({
    queryKey: ['audit', query],
    queryFn: ({ signal }) => api('/audit', AuditReply, { query: { ...query, limit: PAGE }, signal }),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    gcTime: 0,
  });

export const auditCsvUrl = (filter: Query) => apiUrl('/audit.csv', filter);
