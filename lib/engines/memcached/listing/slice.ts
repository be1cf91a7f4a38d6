import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { ListedKey } from '@/lib/engines/cache-node';
import { extentOf } from '@/lib/engines/slice-extent';
import type { Slice, SlicedKey, SliceRequest } from '@/lib/engines/slice-source';
import { batchesOf } from '@/lib/model/batches';
import { Fault } from '@/lib/model/fault';
import type { Stats } from '@/lib/model/stats';
import { predates } from '../identity';
import type { Link } from '../link';
import type { Probe } from '../probe';
import { figureOf, statsCommand } from '../stats';
import { crawlerBusy, dumpFault, isBusy } from './dump';
import { guardedDump } from './guarded-dump';
import { SliceCut } from './slice-cut';
import { TABLE_HASHES } from './table-hash';

const FIRST_WAIT_MS = 10;
const VISITS_A_TURN = 1000;
const KEY_MS = 0.002;
const BUCKET_MS = 0.0001;
/** What the server may have written into the socket buffers before it hears of the close. */
const UNREAD_KEYS = 100_000;

export function sliceRefusalOf({ identity, settings, capabilities }: Probe): string | null {
  if (!capabilities.keys.available) return capabilities.keys.reason ?? '';
  if (predates(identity, '1.6.9')) {
    return 'Before 1.6.9, memcached lists keys only by age, so a part of the list is no fair sample. Upgrade it.';
  }
  const algorithm = settings.hash_algorithm;
  if (algorithm === undefined || TABLE_HASHES.has(algorithm)) return null;
  return `This server places keys with the hash "${algorithm}". A sample needs murmur3, jenkins or xxh3.`;
}

/**
 * Waits for a free crawler, without asking for a dump. Beside a slow dump, or before 1.6.28 while the table grows, that
 * request blocks a worker thread; and each refused one puts off the server's own expiry crawl for a minute.
 */
async function statsAtRest(link: Link, signal: AbortSignal): Promise<Stats> {
  for (let waitMs = FIRST_WAIT_MS; ; waitMs *= 2) {
    signal.throwIfAborted();
    const stats = await link.send(statsCommand('general'));
    if (figureOf(stats.lru_crawler_running) !== 1 && figureOf(stats.hash_is_expanding) !== 1) return stats;
    if (waitMs > link.dialer.timeoutMs) throw crawlerBusy(link.dialer.address);
    await sleep(waitMs, undefined, { signal });
  }
}

/** Dumps until the cut is over or `signal` aborts. Gives how many keys the server wrote at most. */
async function dumpInto(cut: SliceCut, link: Link, stats: Stats, signal: AbortSignal, closed: AbortSignal) {
  const take = (key: ListedKey) => {
    cut.take(key);
    return cut.isOver;
  };
  const { status, keys } = await guardedDump(link, { walk: 'hash', stats, position: cut, take, signal, closed });
  if (status === null) return keys + UNREAD_KEYS;
  if (status === 'END') return keys;
  throw isBusy(status) ? crawlerBusy(link.dialer.address) : dumpFault(status);
}

/** The first buckets of the hash table. When the table doubles, half of their keys move out of the slice. */
export async function readSlice(
  link: Link,
  { signal, ...request }: SliceRequest,
  closed: AbortSignal,
  visit: (key: SlicedKey) => void,
): Promise<Slice> {
  const { address } = link.dialer;
  const known = await link.probed();
  const refusal = sliceRefusalOf(known);
  if (refusal !== null) throw new Fault('unsupported', refusal);
  const unknownTable = () => new Fault('unsupported', `${address} does not list keys in the order of its hash table.`);
  const hash = await TABLE_HASHES.get(known.settings.hash_algorithm)?.();
  const stats = await statsAtRest(link, signal);
  const [power, items] = [figureOf(stats.hash_power_level), figureOf(stats.curr_items)];
  if (!hash || power === null || items === null) throw unknownTable();

  const buckets = 2 ** power;
  const extent = extentOf(request, items, buckets);
  const cut = new SliceCut(hash, buckets, extent);
  const startedAt = performance.now();
  const written = items === 0 ? 0 : await dumpInto(cut, link, stats, signal, closed);
  const tookMs = performance.now() - startedAt;
  signal.throwIfAborted();
  const after = await link.send(statsCommand('general'));
  if (after.hash_power_level !== stats.hash_power_level) throw crawlerBusy(address);
  if (!cut.inOrder) throw unknownTable();

  // Visited only now, so that a slow visitor does not hold up the server.
  for (const batch of batchesOf(cut.keys, VISITS_A_TURN)) {
    await nextTurn();
    signal.throwIfAborted();
    for (const key of batch) visit(key);
  }
  const walkedBuckets = buckets * Math.min(1, Math.max(extent / buckets, written / (items || 1)));
  return {
    share: extent / buckets,
    bookmark: String(extent),
    table: `${stats.pid}:${Number(stats.time) - Number(stats.uptime)}`,
    covers: (place) => place % buckets < extent,
    // The crawler is one thread, so it cannot have worked for longer than the dump took.
    serverMs: Math.min(tookMs, written * KEY_MS + walkedBuckets * BUCKET_MS),
  };
}
