import type { Interval } from './interval';
import { bytesOf, pack, type Row, unpack } from './rows';
import { type Ghosts, MAX_DEPTH, noGhosts } from './state';

const MAX_GHOSTS = 100_000;
/** Ghosts that return or expire keep the list short. Once this many times a depth was evicted, none is missing from it. */
export const PASSES = 6;

/** A ghost that is back in the cache. */
export interface Return {
  namespace: string;
  /** It would have been a hit with extra memory above `from` and up to `to`, in multiples of today's. */
  from: number;
  to: number;
  /** Above 1 where it also stands for keys that left and came back between two censuses. */
  weight: number;
}

/** No ghosts yet. Those that left before now were stored before today's keys, and so expire before them. */
export function startGhosts(residents: Row[]): Ghosts {
  const ttls = Float64Array.from(residents, (row) => row.ttlSec).sort();
  return noGhosts(ttls[Math.floor(0.98 * ttls.length)]);
}

function returnOf(ghost: Row, depth: number, arrival: Row, interval: Interval): Omit<Return, 'weight'> {
  // On average it came back in the middle of the interval.
  const isAlive = (ttlSec: number) => ttlSec > -interval.seconds / 2;
  const from = (ghost.depth + depth) / 2;
  const { namespace } = ghost;
  if (!isAlive(ghost.ttlSec)) return { namespace, from, to: from };
  if (!isAlive(ghost.keptTtlSec)) return { namespace, from, to: ghost.keptDepth };
  const wasKept = ghost.keptTtlSec < ghost.ttlSec;
  arrival.keptTtlSec = wasKept ? ghost.keptTtlSec : ghost.ttlSec;
  arrival.keptDepth = wasKept ? Math.max(from, ghost.keptDepth) : from;
  return { namespace, from, to: Number.POSITIVE_INFINITY };
}

/** Puts the interval's victims on top of the list, and takes out the ghosts that came back, expired or sank too deep. */
export function advance(ghosts: Ghosts, interval: Interval, isCovered: (row: Row) => boolean) {
  const { victims, unitBytes, seconds } = interval;
  const arrivals = new Map(interval.arrived.map((row) => [row.hash, row]));
  const earlier = unpack(ghosts.rows, seconds);
  // Keys also leave and return unseen: half as often as the last census's victims do, having half the time.
  const unseen = Math.min(1, victims.length / (2 * Math.max(1, ghosts.newest)));
  const returns: Return[] = [];
  const rows: Row[] = [];
  let above = 0;
  [...victims, ...earlier].forEach((ghost, at) => {
    if (!isCovered(ghost)) return;
    // A larger cache that once evicted a key does not get it back when newer ones expire.
    const depth = Math.max(ghost.depth, above);
    const arrival = arrivals.get(ghost.hash);
    if (arrival) {
      const weight = at < victims.length + ghosts.newest ? 1 + unseen : 1;
      returns.push({ ...returnOf(ghost, depth, arrival, interval), weight });
    } else if (ghost.ttlSec > 0 && ghost.depth <= MAX_DEPTH && rows.length < MAX_GHOSTS) {
      ghost.depth = depth;
      rows.push(ghost);
      above += ghost.bytes / unitBytes;
    }
  });
  const passed = ghosts.passed + bytesOf(victims) / unitBytes;
  const completeInSec = Math.max(0, ghosts.completeInSec - seconds);
  const known = Math.max(ghosts.covered, above, passed / PASSES, completeInSec === 0 ? MAX_DEPTH : 0);
  const covered = Math.min(MAX_DEPTH, rows.length < MAX_GHOSTS ? known : above);
  const next: Ghosts = { rows: pack(rows), newest: victims.length, covered, passed, completeInSec };
  return { ghosts: next, returns };
}
