import type { EvictionEffect } from '@/lib/model/eviction-effect';
import type { Figure } from '@/lib/model/metrics';
import { storedIn } from './evidence';
import type { Interval } from './interval';
import { sumOf } from './rows';
import { addTo, fade, type Recent, type Tally } from './state';
import { chanceOf, count, faded, idleSecAt, stepOf } from './victims';

/** Short enough to show a surge at the next census, and long enough to gather a trickle over many. */
const HALF_LIFE = { victims: 200, seconds: 1800 };
/** The cost is a share of the arrivals, of which a cache that turns over in days shows only a few in half an hour. */
const COST_HALF_LIFE = { keys: 200, seconds: 6 * 3600 };
const MIN_VICTIMS = 3;
const MIN_ARRIVALS = 10;
const MAX_NAMESPACES = 20;
/** Misses this rare bound the cost closely enough without a sample. */
const RARE_MISSES = 0.001;
/** Of twice the memory. While the ghosts cover less, the returns that they show still rise. */
const ENOUGH_COVERED = 0.95;
/** Seeing none leaves room for this many. */
const RETURNS_BY_CHANCE = 2;

/** `isWatched` says whether the interval's returns could be seen. */
export function noteRecent(recent: Recent, interval: Interval, tally: Tally, isWatched: boolean): void {
  const { victims, seconds, share, before } = interval;
  const expected = tally.evictions * share;
  const kept = 0.5 ** (Math.max(victims.length, expected) / HALF_LIFE.victims + seconds / HALF_LIFE.seconds);
  fade(recent.all, kept);
  const keys = Math.max(victims.length, expected, tally.arrivals);
  fade(recent.watched, 0.5 ** (keys / COST_HALF_LIFE.keys + seconds / COST_HALF_LIFE.seconds));
  recent.idle = faded(recent.idle, kept);
  recent.victims = faded(recent.victims, kept);
  addTo(recent.all, tally);
  if (isWatched) addTo(recent.watched, tally);

  const countIdle = (idleSec: number, amount: number) => count(recent.idle, stepOf(idleSec), amount);
  // A victim left in the middle of the interval, or of the first turnover where the interval held several.
  const untilEvictedSec = (seconds * Math.min(1, before.length / Math.max(1, expected))) / 2;
  for (const { namespace, idleSec } of victims) {
    count(recent.victims, namespace, 1);
    if (idleSec >= 0) countIdle(idleSec + untilEvictedSec, 1);
  }
  // Victims that no census saw were stored since the last one. Without them a thrashing cache would look calm.
  const unseen = expected - chanceOf(expected, share) - before.filter((row) => row.ttlSec <= 1).length - victims.length;
  if (unseen > 0 && before.some((row) => row.idleSec >= 0))
    countIdle(Math.min(seconds / 2, 2 * untilEvictedSec), unseen);
}

function medianIdleSec(idle: Recent['idle']): Figure {
  const steps = [...idle].sort(([a], [b]) => a - b);
  const total = sumOf(steps, ([, victims]) => victims);
  if (total < MIN_VICTIMS) return null;
  let below = 0;
  for (const [step, victims] of steps) {
    below += victims;
    if (below >= total / 2) return idleSecAt(step);
  }
  return null;
}

function costOf({ all, watched }: Recent): Pick<EvictionEffect, 'hitRatioCost' | 'leastCost' | 'mostCost'> {
  const unknown = { hitRatioCost: null, leastCost: null, mostCost: null };
  if (all.reads === 0) return unknown;
  const { reads, misses, nearReturns, arrivals, coveredArrivals } = watched;
  const isSampled = arrivals >= MIN_ARRIVALS && reads > 0 && coveredArrivals > 0;
  // Returns cannot be told from rewrites, so each counts as a miss while there are misses to count.
  const costAt = (share: number) => Math.min(misses, storedIn(watched) * share) / reads;
  const seen = costAt(nearReturns / arrivals);
  if (isSampled && coveredArrivals >= ENOUGH_COVERED * arrivals) return { ...unknown, hitRatioCost: seen };
  if (all.evictions === 0 || all.misses <= RARE_MISSES * all.reads) return { ...unknown, hitRatioCost: 0 };
  if (!isSampled) return unknown;
  return { hitRatioCost: null, leastCost: seen, mostCost: costAt((nearReturns + RETURNS_BY_CHANCE) / coveredArrivals) };
}

export function effectOf(recent: Recent, measuredAt: number): EvictionEffect | null {
  const { all, watched } = recent;
  if (all.seconds === 0) return null;
  return {
    measuredAt,
    windowSec: all.seconds,
    sampledVictims: Math.round(all.victims),
    victimIdleSec: medianIdleSec(recent.idle),
    returnedShare: watched.victims < MIN_VICTIMS ? null : Math.min(1, watched.returns / watched.victims),
    ...costOf(recent),
    victims: [...recent.victims]
      .sort(([, a], [, b]) => b - a)
      .slice(0, MAX_NAMESPACES)
      .map(([namespace, victims]) => ({ namespace, share: Math.min(1, victims / all.victims) })),
  };
}
