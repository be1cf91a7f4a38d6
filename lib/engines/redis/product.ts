import type { Stats } from '@/lib/model/stats';

/** Look-alikes put a Redis version in `redis_version` for clients' sake, so their own fields come first. */
export function productOf(stats: Stats): { product: string; version: string | null } {
  const dragonfly = stats.dragonfly_version ?? stats.dfly_version;
  if (dragonfly) return { product: 'Dragonfly', version: dragonfly.replace(/^(df-)?v?/, '') };
  if (stats.valkey_version || stats.server_name === 'valkey') {
    return { product: 'Valkey', version: stats.valkey_version ?? null };
  }
  // KeyDB names itself nowhere, and `redis_version` is its own.
  const keyDb = 'mvcc_depth' in stats || 'current_client_thread' in stats;
  return { product: keyDb ? 'KeyDB' : 'Redis', version: stats.redis_version ?? null };
}

export const isSentinel = (stats: Stats): boolean => (stats.redis_mode ?? stats.server_mode) === 'sentinel';
