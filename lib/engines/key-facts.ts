import type { Figure } from '@/lib/model/metrics';

/** A fact that was not asked for, or that the server withholds, is null. */
export interface KeyFacts {
  /** `string` for every memcached item. */
  type: string | null;
  /** The memory it takes on the server, name and overhead included. */
  bytes: Figure;
  /** `NEVER_EXPIRES`, or the seconds left. */
  ttlSec: Figure;
  idleSec: Figure;
  slab: Figure;
  /** Whether it was read since it was stored. */
  fetched: boolean | null;
}

/** Valid only during the visit: one object and one buffer serve millions of keys, so copy what you keep. */
export interface ListedKey extends KeyFacts {
  /** The key's bytes are `source[start..end)`. */
  source: Buffer;
  start: number;
  end: number;
}
