import { type Key, NEVER_EXPIRES } from './keys';

/** CakePHP's key is `<prefix><hash of its groups' counters><key>`, and a group's counter is at `<prefix><group>`. */

const STOCK = /^(?:[\w-]{0,64}?_)??cake_(?:(?:core|model|translations|routes)_)?/;
const HASHED = /^([A-Za-z][\w-]{0,63}?_)[0-9a-f]{32}(?=[0-9a-f]{0,7}[^0-9a-f:])/;
/** A counter takes no more memory than its name and this. */
const COUNTER_OVERHEAD_BYTES = 90;

/** A prefix as CakePHP's own settings have it. */
export const stockPrefixOf = (name: string): string | undefined => STOCK.exec(name)?.[0];

/** The prefix of one of CakePHP's own caches. A bare `cake_` may be a bakery's. */
export function corePrefixOf(name: string): string | undefined {
  const prefix = stockPrefixOf(name);
  return prefix?.endsWith('cake_') ? undefined : prefix;
}

/** The prefix of a key that may have a group hash. */
export const groupedPrefixOf = (name: string): string | undefined => HASHED.exec(name)?.[1];

/** Where the setting vouches for CakePHP, any key has a prefix. */
export const assumedPrefixOf = (name: string): string | undefined =>
  groupedPrefixOf(name) ?? stockPrefixOf(name) ?? /^[A-Za-z][A-Za-z\d-]{0,63}_/.exec(name)?.[0];

/** The group that a key would count for, by its name alone. */
export function groupNameOf(name: string, prefix: string | undefined): string | undefined {
  const group = prefix !== undefined && name.startsWith(prefix) ? name.slice(prefix.length) : '';
  return /^[A-Za-z][\w-]{0,63}$/.test(group) && !/^[0-9a-f]{32}/.test(group) ? group : undefined;
}

/** A counter is tiny and never expires. What is unknown does not rule it out. */
export const fitsCounter = ({ name, ttlSec, bytes }: Pick<Key, 'name' | 'ttlSec' | 'bytes'>): boolean =>
  (ttlSec ?? NEVER_EXPIRES) === NEVER_EXPIRES && (bytes ?? 0) <= name.length + COUNTER_OVERHEAD_BYTES;
