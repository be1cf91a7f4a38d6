import type { NodeCensus } from '../node-census';
import type { Return } from './ghosts';
import { lostWith } from './idle-loss';
import type { Interval } from './interval';
import { sumOf } from './rows';
import { addTo, type Evidence, emptyTally, fade, LARGER, SMALLER, type Tally } from './state';

/** Evidence counts half after this many turnovers or this long, so that the curve follows the traffic. */
const HALF_LIFE = { turnovers: 3, leastArrivals: 5000, seconds: 2 * 86_400 };
const MAX_NAMESPACES = 100;

/** The returns that were not seen, but that those seen stand for. */
const unseenAmong = (returns: Return[]): number => sumOf(returns, ({ weight }) => weight - 1);
const isHitAt = ({ from, to }: Return, factor: number): boolean => from < factor - 1 && factor - 1 <= to;

export function tallyOf(interval: Interval, returns: Return[]): Tally {
  const { counts, share, arrived, departed, before, after } = interval;
  const unseen = unseenAmong(returns);
  return {
    ...emptyTally(),
    ...counts,
    seconds: interval.seconds,
    stored: (arrived.length + unseen) / share,
    departed: (departed + unseen) / share,
    arrivals: arrived.length + unseen,
    returns: sumOf(returns, ({ from, to, weight }) => (to > from ? weight : 0)),
    nearReturns: sumOf(returns, (one) => (isHitAt(one, 2) ? one.weight : 0)),
    victims: interval.victims.length,
    grownKeys: after.length - before.length,
  };
}

/** Keys stored while absent. Those that came and went between two censuses show only in the eviction counter. */
export const storedIn = ({ stored, departed, evictions }: Tally): number => stored + Math.max(0, evictions - departed);

export function fadeEvidence(evidence: Evidence, { arrived, after, seconds }: Interval): void {
  const arrivals = Math.max(HALF_LIFE.leastArrivals, HALF_LIFE.turnovers * after.length);
  const kept = 0.5 ** Math.max(arrived.length / arrivals, seconds / HALF_LIFE.seconds);
  for (const tally of [evidence.today, ...evidence.smaller, ...evidence.larger]) fade(tally, kept);
  const busiest = [...evidence.namespaces].sort(([, a], [, b]) => b.arrivals - a.arrivals).slice(0, MAX_NAMESPACES);
  evidence.namespaces = new Map(
    busiest.map(([name, { arrivals, returned, returns }]) => [
      name,
      { arrivals: arrivals * kept, returned: returned * kept, returns: returns.map((count) => count * kept) },
    ]),
  );
}

/** Adds the interval to each larger size that the ghosts covered when it began. */
export function learnLarger(evidence: Evidence, interval: Interval, returns: Return[], covered: number): void {
  const namespaceOf = (name: string) => {
    const sums = evidence.namespaces.get(name) ?? { arrivals: 0, returned: 0, returns: LARGER.map(() => 0) };
    evidence.namespaces.set(name, sums);
    return sums;
  };
  for (const { namespace } of interval.arrived) namespaceOf(namespace).arrivals++;
  for (const { namespace } of returns) namespaceOf(namespace).returned++;
  const tally = tallyOf(interval, returns);
  LARGER.forEach((factor, at) => {
    if (factor - 1 > covered) return;
    const hits = returns.filter((one) => isHitAt(one, factor));
    addTo(evidence.larger[at] as Tally, { ...tally, returns: sumOf(hits, ({ weight }) => weight) });
    for (const { namespace, weight } of hits) (namespaceOf(namespace).returns[at] as number) += weight;
  });
}

export function learnSmaller(evidence: Evidence, interval: Interval, returns: Return[], census: NodeCensus): void {
  const { policy, usedBytes, limitBytes } = census;
  if (!policy?.endsWith('-lru') || !limitBytes || usedBytes === null) return;
  const tally = tallyOf(interval, returns);
  SMALLER.forEach((factor, at) => {
    const lost = lostWith((usedBytes / limitBytes - factor) * interval.unitBytes, interval);
    if (lost === null) return;
    // A key that left and came back unseen looks used, but that read missed already.
    const hits = Math.max(0, lost - unseenAmong(returns));
    addTo(evidence.smaller[at] as Tally, { ...tally, lost: hits / interval.share, returns: hits });
  });
}
