import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { FrameworksReply, type GroupClear, GroupCleared, Layouts } from '@/lib/model/frameworks';
import type { Job } from '@/lib/model/job';
import { api } from './api';

const FOLLOW_MS = 3000;

export const useLayouts = (scan: Job) =>
  useQuery({
    queryKey: ['scan-keys', scan.id, scan.state, 'layouts'],
    queryFn: ({ signal }) => api(`/scans/${scan.id}/layouts`, Layouts, { signal }),
    placeholderData: keepPreviousData,
    refetchInterval: scan.state === 'running' && FOLLOW_MS,
  });

export const useFrameworks = (scan: Job) =>
  useQuery({
    queryKey: ['scan-keys', scan.id, scan.state, 'frameworks'],
    queryFn: ({ signal }) => api(`/scans/${scan.id}/frameworks`, FrameworksReply, { signal }),
    placeholderData: keepPreviousData,
    refetchInterval: scan.state === 'running' && FOLLOW_MS,
  });

export function useGroupClear(cluster: string) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (body: GroupClear) => api(`/clusters/${cluster}/group-clears`, GroupCleared, { method: 'POST', body }),
    onSettled: () => void queries.invalidateQueries({ queryKey: ['scan-keys'] }),
  });
}
