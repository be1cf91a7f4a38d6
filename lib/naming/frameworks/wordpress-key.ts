export const WORDPRESS_GROUP = /^([A-Za-z][\w-]{0,40}):/;

/** `[<salt>:]<flush number>:<table prefix or blog id>:<group>:`. The number is a time in microseconds. */
const FLUSH_NUMBERED = /^((?:[ -~]{1,100}?:)??)(?:\d{16}|_(?=:\w*:WP_Object_Cache)):(\w{0,32}):([A-Za-z][\w-]{0,40}):/;

/**
 * A key of the drop-in for memcached. A site has two flush numbers and gets new ones with each flush, so it is told by
 * its salt and its table prefix. The blogs of a network have ids for a table prefix, and count as one site.
 */
export function flushNumberedPartsOf(name: string) {
  const [whole, salt = '', blog = '', group = ''] = FLUSH_NUMBERED.exec(name) ?? [];
  if (!whole) return null;
  const tables = /^\d*$/.test(blog) ? '' : blog;
  const start = `${salt.replace(/[*?[\\]/g, '\\$&')}[0-9_]*:${tables && `${tables}:`}`;
  return {
    prefix: salt,
    site: { name: salt.replace(/:+$/, ':') + tables, glob: `${start}*` },
    group: { name: group, prefix: whole, glob: `${start}${group}:*` },
  };
}
