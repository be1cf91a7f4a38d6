import type { Figure } from '@/lib/model/metrics';
import type { NodeCensus } from '../node-census';
import { bytesOf, type Row, unpack } from './rows';
import type { Departures, Latest } from './state';
import { victimsAmong } from './victims';

/** What Redis's tables take for a key, beyond what MEMORY USAGE reports. */
const TABLE_BYTES = 16;
/** A server's clock ticks in seconds, so a key may go a little before the expiry that was read. */
const EXPIRY_SLACK_SEC = 1;

/** What happened to the slice between two censuses. */
export interface Interval {
  seconds: number;
  share: number;
  /** The slice's bytes that as much memory again as today's would hold. */
  unitBytes: number;
  /** The counters' growth; null after a reset, or where the server lacks one. */
  counts: { reads: number; misses: number; sets: number; evictions: number } | null;
  before: Row[];
  after: Row[];
  /** The keys of both censuses, as they were and as they are. */
  stayed: [Row, Row][];
  arrived: Row[];
  /** How many keys left before their expiry. */
  departed: number;
  /** Those of them that were evicted, the most recently used first. */
  victims: Row[];
}

export const rowsOf = ({ keys, takenAt }: NodeCensus): Row[] =>
  keys.map(({ hash, place, namespace, bytes, expiresAt, idleSec }) => ({
    hash,
    place,
    namespace,
    bytes,
    ttlSec: (expiresAt - takenAt) / 1000,
    idleSec: idleSec ?? Number.NaN,
    depth: 0,
    keptTtlSec: Number.POSITIVE_INFINITY,
    keptDepth: 0,
  }));

const growth = (from: Figure, to: Figure): Figure => (from === null || to === null || to < from ? null : to - from);

function countsOf({ counters: from }: Latest, { counters: to }: NodeCensus): Interval['counts'] {
  const hits = growth(from.hits, to.hits);
  const misses = growth(from.misses, to.misses);
  const evictions = growth(from.evictions, to.evictions);
  if (hits === null || misses === null || evictions === null) return null;
  return { reads: hits + misses, misses, evictions, sets: growth(from.sets, to.sets) ?? 0 };
}

/** memcached loses the same share of any memory to its chunks. Redis's overhead is mostly fixed. */
function unitBytesOf({ policy, limitBytes, slice }: NodeCensus, rows: Row[]): number {
  const bytes = bytesOf(rows);
  if (policy === null || !limitBytes || bytes === 0) return Math.max(1, bytes);
  return (limitBytes * slice.share * bytes) / (bytes + TABLE_BYTES * rows.length);
}

/** `isCovered` says whether a key of the earlier census would have been seen in this one. */
export function intervalOf(
  latest: Latest,
  census: NodeCensus,
  isCovered: (row: Row) => boolean,
  departures: Departures,
): Interval {
  const seconds = (census.takenAt - latest.takenAt) / 1000;
  const { share } = census.slice;
  const counts = countsOf(latest, census);
  const before = unpack(latest.residents, seconds).filter(isCovered);
  const after = rowsOf(census);
  const unmatched = new Map(before.map((row) => [row.hash, row]));
  const stayed: [Row, Row][] = [];
  const arrived: Row[] = [];
  for (const row of after) {
    const was = unmatched.get(row.hash);
    unmatched.delete(row.hash);
    if (!was || (was.ttlSec <= 0 && row.ttlSec > was.ttlSec + 2 * EXPIRY_SLACK_SEC)) arrived.push(row);
    else stayed.push([was, row]);
  }
  for (const [was, row] of stayed) {
    const isRewritten = row.ttlSec > was.ttlSec + 2 * EXPIRY_SLACK_SEC;
    const isUsedSinceExpiry = row.idleSec < -was.keptTtlSec;
    if (isRewritten || isUsedSinceExpiry) continue;
    row.keptTtlSec = was.keptTtlSec;
    row.keptDepth = was.keptDepth;
  }
  const gone = [...unmatched.values()].filter((row) => row.ttlSec > EXPIRY_SLACK_SEC);
  const victims = victimsAmong(gone, counts?.evictions ?? gone.length / share, share, departures);
  const unitBytes = unitBytesOf(census, after);
  return { seconds, share, unitBytes, counts, before, after, stayed, arrived, departed: gone.length, victims };
}
