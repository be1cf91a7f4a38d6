import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import type { z } from 'zod';
import {
  CommandStatsReply,
  ConsoleReply,
  type ConsoleRequest,
  LatencyEvents,
  Outcome,
  SlowLog,
  ToolsReply,
} from '@/lib/model/tools';
import { api } from './api';
import { useLiveInterval } from './use-session';

/** One node of one cluster, by their ids. */
export interface NodePlace {
  cluster: string;
  node: string;
}

export type ChangeRoute = 'page-moves' | 'automove' | 'memory-limit' | 'stats-resets' | 'disconnections';

const pathOf = ({ cluster, node }: NodePlace, name: string) => `/clusters/${cluster}/nodes/${node}/${name}`;

const useNodeQuery = <Reply>(at: NodePlace, name: string, reply: z.ZodType<Reply>) =>
  useQuery({
    queryKey: [name, at.cluster, at.node],
    queryFn: ({ signal }) => api(pathOf(at, name), reply, { signal }),
    refetchInterval: useLiveInterval(3),
  });

export const useTools = (at: NodePlace) => useNodeQuery(at, 'tools', ToolsReply);
export const useSlowLog = (at: NodePlace) => useNodeQuery(at, 'slow-log', SlowLog);
export const useLatencyEvents = (at: NodePlace) => useNodeQuery(at, 'latency-events', LatencyEvents);
export const useCommandStats = (at: NodePlace) => useNodeQuery(at, 'command-stats', CommandStatsReply);

export function useNodeChange(at: NodePlace, name: ChangeRoute) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (body: object) => api(pathOf(at, name), Outcome, { method: 'POST', body }),
    onSettled: () => void queries.invalidateQueries({ predicate: ({ queryKey }) => queryKey[2] === at.node }),
  });
}

export const sendCommand = (at: NodePlace, body: ConsoleRequest) =>
  api(pathOf(at, 'console'), ConsoleReply, { method: 'POST', body });
