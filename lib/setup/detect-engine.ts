import type { EngineName } from '@/lib/model/cluster';
import type { ClusterDraft } from '@/lib/model/cluster-draft';
import { tryCluster } from '@/lib/monitor/trial';
import { settingsOf } from './drafts';

const MEMCACHED_HINT = /:112\d\d\b|memcache/i;
const REDIS_HINT = /:(2?63[78]\d|700\d)\b|redis|valkey/i;

/**
 * Asks the servers what they are, without logging in, so that no password reaches the wrong kind of server. Where
 * nothing answers, the guess from the address stands, and trying it then names the cause.
 */
export async function detectEngine(draft: ClusterDraft): Promise<EngineName> {
  if (draft.sentinel) return 'redis';
  const redisFirst = REDIS_HINT.test(draft.address) && !MEMCACHED_HINT.test(draft.address);
  const [guess, other] = redisFirst ? (['redis', 'memcached'] as const) : (['memcached', 'redis'] as const);
  const answersAs = async (engine: EngineName) => {
    const { nodes } = await tryCluster(settingsOf({ id: 'trial', address: draft.address, tls: draft.tls, engine }));
    return nodes.some(({ status, error }) => status === 'up' || error?.code === 'password-required');
  };
  if (await answersAs(guess)) return guess;
  return (await answersAs(other)) ? other : guess;
}
