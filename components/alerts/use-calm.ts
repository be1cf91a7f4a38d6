import { useQuery } from '@tanstack/react-query';
import { api } from '@/lib/client/api';
import { useLiveInterval } from '@/lib/client/use-session';
import { calmSentence, VerdictsReply } from '@/lib/model/eviction-verdict';

const SHORTEST_INTERVAL_MS = 5000;

/** Says that the evictions of a cluster, or of one of its nodes, are routine; null if they are not, or there are none. */
export function useCalm(cluster: string, node?: string): string | null {
  const interval = useLiveInterval();
  const { data, isError } = useQuery({
    queryKey: ['evictions', cluster],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/evictions`, VerdictsReply, { signal }),
    refetchInterval: interval && Math.max(interval, SHORTEST_INTERVAL_MS),
  });
  return data && !isError ? calmSentence(data.nodes.filter((each) => !node || each.node === node)) : null;
}
