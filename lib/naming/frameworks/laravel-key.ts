/**
 * Laravel makes its prefixes from the application's name. On Redis the connection's, `<name>_database_`, starts every
 * key, queues included. The cache's own follows it, or stands alone on memcached.
 */

const PREFIX = /^[a-z\d][a-z\d_-]{0,63}?(?:_database_|-database-|_cache_:|_cache[:_]|-cache-)/;
const CACHE_PREFIX = /^[a-z\d_-]{1,64}?(?:_cache_:|_cache[:_]|-cache-)/;
/** Its tags, rate limiter, queues and scheduler. */
const OWN_KEY = /^(?:tag:.+:(?:key|entries)$|[0-9a-f]{32,40}:timer$|queues:|illuminate:|framework\/schedule-)/;

/** The first word, behind the cache's prefix if there is one. */
export const LARAVEL_GROUP = new RegExp(`^(?:${CACHE_PREFIX.source}|(?!${CACHE_PREFIX.source}))([a-z][a-z_]{1,19}):`);

export const laravelPrefixOf = (name: string): string | undefined => PREFIX.exec(name)?.[0];

export function certainLaravelPrefixOf(name: string): string | undefined {
  const prefix = laravelPrefixOf(name);
  if (!prefix) return undefined;
  const rest = name.slice(prefix.length);
  const doubled = /database.$/.test(prefix) && CACHE_PREFIX.test(rest);
  return doubled || /laravel|_:$/.test(prefix) || OWN_KEY.test(rest) ? prefix : undefined;
}

/** Too many programs write `page_cache_7` for that to be a hint. */
export function likelyLaravelPrefixOf(name: string): string | undefined {
  const prefix = laravelPrefixOf(name);
  return prefix?.endsWith('_cache_') ? undefined : prefix;
}

/** The default prefixes of the cache that may follow a connection's. */
export function cachePrefixesBehind(prefix: string): string[] {
  const [, name, joint] = /^(.+)([_-])database.$/.exec(prefix) ?? [];
  if (!name) return [];
  return (joint === '-' ? ['-cache-'] : ['_cache_:', '_cache_', '_cache:']).map((end) => name + end);
}
