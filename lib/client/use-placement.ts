import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import type { Job } from '@/lib/model/job';
import {
  MisplacedReply,
  type MovesQuery,
  MovesReply,
  type PlacementQuery,
  PlacementReply,
  RoutingReply,
  type RoutingScheme,
} from '@/lib/model/routing';
import { api } from './api';

const FOLLOW_MS = 2000;

export const usePlacement = (cluster: string, query: PlacementQuery | null) =>
  useQuery({
    queryKey: ['placement', cluster, query],
    queryFn: query
      ? ({ signal }) => api(`/clusters/${cluster}/placement`, PlacementReply, { query, signal })
      : skipToken,
    // An edit of the cluster's settings changes the answer.
    gcTime: 0,
  });

// These query keys start with `scan-keys`, which a deletion refreshes.

export const useRouting = (scan: Job) =>
  useQuery({
    queryKey: ['scan-keys', scan.id, scan.state, 'routing'],
    queryFn: ({ signal }) => api(`/scans/${scan.id}/routing`, RoutingReply, { signal }),
    placeholderData: keepPreviousData,
    refetchInterval: scan.state === 'running' && FOLLOW_MS,
  });

export const useMisplaced = (scan: Job, query: { scheme: RoutingScheme; offset: number; limit: number }) =>
  useQuery({
    queryKey: ['scan-keys', scan.id, scan.state, 'misplaced', query],
    queryFn: ({ signal }) => api(`/scans/${scan.id}/misplaced`, MisplacedReply, { query, signal }),
    placeholderData: (previous) => (previous?.scheme === query.scheme ? previous : undefined),
    refetchInterval: scan.state === 'running' && FOLLOW_MS,
  });

export const useMoves = (scan: Job, query: MovesQuery) =>
  useQuery({
    queryKey: ['scan-keys', scan.id, scan.state, 'moves', query],
    queryFn: ({ signal }) => api(`/scans/${scan.id}/moves`, MovesReply, { query, signal }),
  });
