import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Job } from '@/lib/model/job';
import {
  KEPT_MESSAGES,
  MessagesReply,
  type Publication,
  Published,
  PubSubChannels,
  type SubscriptionRequest,
} from '@/lib/model/pubsub';
import { api } from './api';

const REFRESH_MS = 1000;

/** Redis lists its channels in one go, so this is read again only on request. */
export const usePubSubChannels = (cluster: string, contains: string | undefined) =>
  useQuery({
    queryKey: ['pubsub-channels', cluster, contains],
    queryFn: ({ signal }) =>
      api(`/clusters/${cluster}/pubsub-channels`, PubSubChannels, { query: { contains }, signal }),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });

export const useSubscribe = (cluster: string) =>
  useMutation({
    mutationFn: (body: Omit<SubscriptionRequest, 'seconds'>) =>
      api(`/clusters/${cluster}/subscriptions`, Job, { method: 'POST', body }),
  });

/** Asks for what is new, rather than hold one of the browser's six connections. */
export function useMessages(job: string) {
  const queries = useQueryClient();
  const queryKey = ['messages', job];
  return useQuery({
    queryKey,
    queryFn: async ({ signal }): Promise<MessagesReply> => {
      const known = queries.getQueryData<MessagesReply>(queryKey)?.messages ?? [];
      const query = { after: known.at(-1)?.number };
      const reply = await api(`/subscriptions/${job}/messages`, MessagesReply, { query, signal });
      return { ...reply, messages: [...known, ...reply.messages].slice(-KEPT_MESSAGES) };
    },
    refetchInterval: ({ state: { data } }) => (data?.job.state === 'running' || data?.more === true) && REFRESH_MS,
    gcTime: 0,
    retry: false,
  });
}

export const usePublish = (cluster: string) =>
  useMutation({
    mutationFn: (body: Publication) => api(`/clusters/${cluster}/publications`, Published, { method: 'POST', body }),
  });
