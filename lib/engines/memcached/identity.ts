import type { Stats } from '@/lib/model/stats';

/** `restricted` answers plain `stats` and no other group, as ElastiCache Serverless does. */
type Kind = 'memcached' | 'restricted' | 'mcrouter' | 'twemproxy' | 'memcached proxy';

/** What answers at an address. */
export interface Identity {
  kind: Kind;
  version: string | null;
}

/** `settings` is null where the server refused them. */
export function identityOf(general: Stats, settings: Stats | null): Identity {
  const version = /\d+(\.\d+)+/.exec(general.version ?? '')?.[0] ?? null;
  // mcrouter's version has had several forms, not all of which name it.
  if ('commandargs' in general || 'num_servers' in general) return { kind: 'mcrouter', version };
  if (!settings) return { kind: 'restricted', version };
  return { kind: settings.proxy_enabled === 'yes' ? 'memcached proxy' : 'memcached', version };
}

export const isProxy = ({ kind }: Identity): boolean => kind !== 'memcached' && kind !== 'restricted';

/** A server that gives no version is taken to be recent, until it refuses a command. */
export const predates = ({ version }: Identity, release: string): boolean =>
  version !== null && version.localeCompare(release, 'en', { numeric: true }) < 0;

/** Meta commands came in 1.5.19, but their replies and base64 keys settled only in 1.6.10. */
export const speaksMeta = (identity: Identity): boolean =>
  identity.kind === 'memcached' && !predates(identity, '1.6.10');
