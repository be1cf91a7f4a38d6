import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Alert, AlertsReply } from '@/lib/model/alert';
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

export const useAlert = (id: string, whileFiring: number | false) =>
  useQuery({
    queryKey: [...alertsKey, id],
    queryFn: ({ signal }) => api(`/alerts/${encodeURIComponent(id)}`, Alert, { signal }),
    refetchInterval: ({ state }) => state.data?.state === 'firing' && whileFiring,
  });

export type AlertAction = 'acknowledge' | 'end-silence' | { silenceSec: number };

export function useAlertAction(id: string) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (action: AlertAction) => {
      if (action === 'acknowledge') return api(`/alerts/${id}/acknowledgement`, Alert, { method: 'POST' });
      if (action === 'end-silence') return api(`/alerts/${id}/silence`, Alert, { method: 'DELETE' });
      return api(`/alerts/${id}/silence`, Alert, { method: 'POST', body: { seconds: action.silenceSec } });
    },
    onSettled: () => queries.invalidateQueries({ queryKey: alertsKey }),
  });
}
