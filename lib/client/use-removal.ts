import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { DeletionRequest } from '@/lib/model/deletion';
import { EarlierFlushes } from '@/lib/model/flush';
import { Job } from '@/lib/model/job';
import type { FlushRequest } from '@/lib/model/keys';
import { NotCache } from '@/lib/model/not-cache';
import type { ImportQuery } from '@/lib/model/transfer';
import { type ApiRequest, api } from './api';
import { useJob } from './use-job';

/** Starts a job that changes keys and follows it. When it ends, the lists on the page are fetched again. */
function useChange<Request>(path: string, requestOf: (request: Request) => ApiRequest = (body) => ({ body })) {
  const queries = useQueryClient();
  const start = useMutation({
    mutationFn: (request: Request) => api(path, Job, { method: 'POST', ...requestOf(request) }),
  });
  const followed = useJob(start.data?.id);
  const job = followed.data ?? start.data;
  const ended = job !== undefined && job.state !== 'running';
  useEffect(() => {
    if (ended) void queries.invalidateQueries({ queryKey: ['scan-keys'] });
  }, [ended, queries]);
  return { start, job, lost: ended ? null : followed.error };
}

export const useDeletion = (cluster: string) => useChange<DeletionRequest>(`/clusters/${cluster}/deletions`);

export const useFlush = (cluster: string) => useChange<FlushRequest>(`/clusters/${cluster}/flush`);

export const useEarlierFlushes = (cluster: string, enabled: boolean) =>
  useQuery({
    queryKey: ['earlier-flushes', cluster],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/earlier-flushes`, EarlierFlushes, { signal }),
    enabled,
    gcTime: 0,
    refetchInterval: 2000,
  });

export const useNotCache = (cluster: string, db: number | undefined) =>
  useQuery({
    queryKey: ['not-cache', cluster, db],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/not-cache`, NotCache, { query: { db }, signal }),
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });

export const useImport = (cluster: string) =>
  useChange<ImportQuery & { file: File }>(`/clusters/${cluster}/imports`, ({ file, ...query }) => ({
    query,
    body: file,
  }));
