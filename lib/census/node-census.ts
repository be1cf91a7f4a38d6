import type { Slice } from '@/lib/engines/slice-source';
import type { Figure } from '@/lib/model/metrics';

/** One key of a census. Its name is gone: a hash and a namespace stand for it. */
export interface SampledKey {
  /** 52 bits, of its database and name. */
  hash: number;
  /** For `Slice.covers`. */
  place: number;
  /** Empty for a key that has none. */
  namespace: string;
  bytes: number;
  /** In Unix milliseconds; Infinity for never. */
  expiresAt: number;
  idleSec: Figure;
  slab: Figure;
  fetched: boolean | null;
}

/** The node's own counts when the census was taken. Hits and misses leave out Cachescope's. */
export interface CensusCounters {
  hits: Figure;
  misses: Figure;
  sets: Figure;
  evictions: Figure;
}

/** One reading of one node's slice. It is used and dropped: only what is drawn from it is kept. */
export interface NodeCensus {
  takenAt: number;
  slice: Slice;
  keys: SampledKey[];
  counters: CensusCounters;
  items: Figure;
  usedBytes: Figure;
  limitBytes: Figure;
  /** Redis's maxmemory-policy; null on memcached. */
  policy: string | null;
}
