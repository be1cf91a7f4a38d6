import { useQuery } from '@tanstack/react-query';
import { includesRole, type Role, Session } from '@/lib/model/access';
import type { Cluster } from '@/lib/model/cluster';
import { api } from './api';
import { useLive } from './live';

export const useSession = () =>
  useQuery({ queryKey: ['session'], queryFn: ({ signal }) => api('/session', Session, { signal }), staleTime: 60_000 });

/** undefined until the session is known. */
export function useHasRole(needs: Role): boolean | undefined {
  const actor = useSession().data?.actor;
  return actor && includesRole(actor.role, needs);
}

/** A `refetchInterval` that follows the server's poll, and stops while live updates are paused. */
export function useLiveInterval(polls = 1): number | false {
  const paused = useLive((live) => live.paused);
  const pollMs = useSession().data?.pollMs;
  return paused || pollMs === undefined ? false : Math.max(1000, pollMs * polls);
}

/** Why the reader may not change this cluster, or null if they may. The server decides; this only explains. */
export function useWhyNotChange(cluster: Pick<Cluster, 'readOnly'>, needs: Role = 'operator'): string | null {
  const actor = useSession().data?.actor;
  if (cluster.readOnly) return 'This cluster is read-only.';
  return !actor || includesRole(actor.role, needs) ? null : `This needs the ${needs} role.`;
}

/** The same for Cachescope's own settings. */
export function useWhyNotAdminister(): string | null {
  const session = useSession().data;
  if (session?.readOnly) return 'Cachescope is read-only.';
  if (session && session.actor.role !== 'admin') return 'This needs the admin role.';
  return session?.actor.clusters ? 'This needs an admin of every cluster.' : null;
}
