import { useQuery } from '@tanstack/react-query';
import { type Alert, AlertsReply } from '@/lib/model/alert';
import { api } from './api';

export const alertsKey = ['alerts'];

/** The shell keeps this fresh from the event stream. */
export const useAlerts = (refetchInterval: number | false = false) =>
  useQuery({
    queryKey: alertsKey,
    queryFn: async ({ signal }) => (await api('/alerts', AlertsReply, { signal })).alerts,
    refetchInterval,
  });

export const useFiringAlerts = (): Alert[] => useAlerts().data?.filter(({ state }) => state === 'firing') ?? [];
