import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { Job } from '@/lib/model/job';
import { type KeysQuery, KeysReply } from '@/lib/model/keys';
import { api } from './api';

export type KeysFilter = Omit<KeysQuery, 'offset' | 'limit'>;

const PAGE = 100;

export const fetchScanKeys = (scan: string, query: KeysQuery, signal?: AbortSignal) =>
  api(`/scans/${scan}/keys`, KeysReply, { query, signal });

/** The page of a scan that holds row `around`, with a page on each side. Keeps up with a scan that is running. */
export function useScanKeys(scan: Job, filter: KeysFilter, around: number) {
  const offset = Math.max(0, Math.floor(around / PAGE) - 1) * PAGE;
  return useQuery({
    queryKey: ['scan-keys', scan.id, scan.state, filter, offset],
    queryFn: async ({ signal }) => ({
      ...(await fetchScanKeys(scan.id, { ...filter, offset, limit: 3 * PAGE, wait: 'false' }, signal)),
      offset,
    }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state: { data } }) =>
      scan.state === 'running' || (data?.pending && !data.pending.error) ? 500 : false,
    gcTime: 0,
  });
}

/** How many keys of a scan pass a filter. Without a filter, nothing is asked. */
export function useMatchCount(scan: Job, filter: KeysFilter | null): number | undefined {
  return useQuery({
    queryKey: ['scan-keys', scan.id, scan.state, filter, 'count'],
    queryFn: ({ signal }) => fetchScanKeys(scan.id, { ...filter, offset: 0, limit: 0 }, signal),
    enabled: filter !== null,
    gcTime: 0,
  }).data?.total;
}
