import type { CacheNode } from '@/lib/engines/cache-node';
import type { Reading } from '@/lib/engines/reading';
import type { SlicedKey, SliceSource } from '@/lib/engines/slice-source';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { type Lifetime, lifetimeOf } from '@/lib/monitor/rates';
import { hashOf, oneAtATime } from '@/lib/naming/hashes';
import { namespaceOf } from '@/lib/naming/namespaces/namespace-of';
import type { NodeCensus, SampledKey } from './node-census';

const SLICE_KEYS = 10_000;

interface CensusRequest {
  signal: AbortSignal;
  /** Of the last census's slice. */
  bookmark?: string;
  keys?: number;
  /** The hits and misses without Cachescope's own, for a caller that has followed the server through resets. */
  lifetime?(reading: Reading): Lifetime;
}

/** Neither half is the hash that places keys in the server's table, whose low bits all keys of a slice share. */
function keyHashOf({ source, start, end, db = 0 }: SlicedKey): number {
  const low = (hashOf(source, start, end) ^ Math.imul(db, 0x9e3779b1)) >>> 0;
  return (oneAtATime(source, start, end) >>> 12) * 2 ** 32 + low;
}

/** Reads one node's slice, in every database, and then its counters. */
export async function takeCensus(
  node: Pick<CacheNode, 'read'> & SliceSource,
  request: CensusRequest,
): Promise<NodeCensus> {
  const { signal, bookmark, keys: wanted = SLICE_KEYS } = request;
  const keys: SampledKey[] = [];
  const slice = await node.readSlice({ keys: wanted, bookmark, signal }, (key) => {
    const { ttlSec } = key;
    keys.push({
      hash: keyHashOf(key),
      place: key.place,
      namespace: namespaceOf(key.source.subarray(key.start, key.end)),
      bytes: key.bytes ?? 0,
      expiresAt: ttlSec === null || ttlSec === NEVER_EXPIRES ? Infinity : Date.now() + 1000 * ttlSec,
      idleSec: key.idleSec,
      slab: key.slab,
      fetched: key.fetched,
    });
  });
  const reading = await node.read();
  const { hits, misses } = request.lifetime?.(reading) ?? lifetimeOf(reading, { ops: 0, hits: 0, misses: 0 });
  const { counters, gauges, stats } = reading;
  return {
    takenAt: Date.now(),
    slice,
    keys,
    counters: { hits, misses, sets: counters.sets, evictions: counters.evictions },
    items: gauges.items,
    usedBytes: gauges.usedBytes,
    limitBytes: gauges.limitBytes,
    policy: stats.maxmemory_policy ?? null,
  };
}
