import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { z } from 'zod';
import { type ChannelDraft, ChannelEntry, ChannelsReply, DeliveriesReply, Delivery } from '@/lib/model/channel';
import { api } from './api';

const PATH = '/settings/channels';
const queryKey = ['channels'];
const refetchInterval = 3000;

export const useChannels = () =>
  useQuery({ queryKey, refetchInterval, queryFn: ({ signal }) => api(PATH, ChannelsReply, { signal }) });

export const useDeliveries = () =>
  useQuery({
    queryKey: [...queryKey, 'deliveries'],
    refetchInterval,
    queryFn: ({ signal }) => api('/deliveries', DeliveriesReply, { signal }),
  });

function useChannelRequest<Input, Reply>(mutationFn: (input: Input) => Promise<Reply>) {
  const queries = useQueryClient();
  return useMutation({ mutationFn, onSuccess: () => queries.invalidateQueries({ queryKey }) });
}

export const useSaveChannel = (editing?: string) =>
  useChannelRequest((body: ChannelDraft) =>
    api(editing ? `${PATH}/${editing}` : PATH, ChannelEntry, { method: editing ? 'PUT' : 'POST', body }),
  );

export const useRemoveChannel = () =>
  useChannelRequest((id: string) => api(`${PATH}/${id}`, z.object({}), { method: 'DELETE' }));

export const useTestChannel = () =>
  useChannelRequest((id: string) => api(`${PATH}/${id}/tests`, Delivery, { method: 'POST' }));
