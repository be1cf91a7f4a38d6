import { type Row, sumOf } from './rows';
import type { Departures } from './state';

/** In keys: enough to tell deletes from chance, however few leave between two censuses. */
const HALF_LIFE = 500;
const STEPS_PER_DOUBLING = 8;

/** Idle times are counted in steps of about 9%. An unknown one is step -1. */
export const stepOf = (idleSec: number): number =>
  idleSec >= 0 ? Math.round(STEPS_PER_DOUBLING * Math.log2(1 + idleSec)) : -1;
export const idleSecAt = (step: number): number => 2 ** (step / STEPS_PER_DOUBLING) - 1;

export function count<Key>(counts: Map<Key, number>, key: Key, amount: number): void {
  counts.set(key, (counts.get(key) ?? 0) + amount);
}

export function faded<Key>(counts: Map<Key, number>, kept: number): Map<Key, number> {
  return new Map([...counts].map(([key, sum]) => [key, sum * kept] as const).filter(([, sum]) => sum > 0.01));
}

/** How far chance may take the slice's count from what the node's counter leads one to expect. */
export const chanceOf = (expected: number, share: number): number => 2 * Math.sqrt(expected * (1 - share));

/** The step from which the longest idle `wanted` keys begin, and the share of that step that is among them. */
function thresholdOf(idle: Departures['idle'], wanted: number): { step: number; share: number } {
  let above = 0;
  for (const [step, keys] of [...idle].sort(([a], [b]) => b - a)) {
    if (above + keys > wanted) return { step, share: (wanted - above) / keys };
    above += keys;
  }
  return { step: -1, share: 1 };
}

/**
 * A deleted key looks like an evicted one. Where more have lately left than the server evicted, only the longest idle
 * are its victims. Adds `gone` to `departures`, and gives the victims, the most recently used first.
 */
export function victimsAmong(gone: Row[], evictions: number, share: number, departures: Departures): Row[] {
  const expected = evictions * share;
  const kept = 0.5 ** (gone.length / HALF_LIFE);
  // One large deletion must not hide the victims that follow it.
  const weight = Math.min(1, HALF_LIFE / Math.max(gone.length, expected));
  departures.idle = faded(departures.idle, kept);
  departures.expected = departures.expected * kept + expected * weight;
  for (const { idleSec } of gone) count(departures.idle, stepOf(idleSec), weight);

  const seen = sumOf([...departures.idle.values()], (keys) => keys);
  const hasDeletes = seen > departures.expected + chanceOf(departures.expected, share);
  const least = thresholdOf(departures.idle, hasDeletes ? departures.expected : Number.POSITIVE_INFINITY);
  const victims = gone
    .filter(({ idleSec, hash }) => stepOf(idleSec) + (Math.abs(hash) % 997) / 997 >= least.step + 1 - least.share)
    // Without idle times the order is that of the hashes, which favours no kind of key.
    .sort((a, b) => a.idleSec - b.idleSec || a.hash - b.hash);
  const most = Math.min(evictions, Math.ceil(1.1 * expected + 2 * chanceOf(expected, share)));
  return victims.slice(Math.max(0, victims.length - most));
}
