export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export interface Tier {
  /** Names the tier in the database, so it never changes, and neither does its `slotMs`. */
  id: number;
  /** A rollup has one row for each slot. Raw samples are only filed under theirs. */
  slotMs: number;
  keepMs: number;
}

export const LONGEST_KEPT_MS = 400 * DAY;

export const RAW: Tier = { id: 0, slotMs: 2000, keepMs: 70 * MINUTE };

/** Finest first. Sized so that a cluster of two nodes, whose totals are a third series, stays under 3 MB a node. */
export const ROLLUPS: readonly Tier[] = [
  { id: 1, slotMs: MINUTE, keepMs: 26 * HOUR },
  { id: 2, slotMs: 10 * MINUTE, keepMs: 15 * DAY },
  { id: 3, slotMs: 2 * HOUR, keepMs: 62 * DAY },
  { id: 4, slotMs: 12 * HOUR, keepMs: LONGEST_KEPT_MS },
];

export const TIERS = [RAW, ...ROLLUPS];

export const slotOf = (tier: Tier, time: number): number => Math.floor(time / tier.slotMs);

/** Of the tiers that reach back `ageMs`, the coarsest that can give steps of `stepMs`, or else the finest. */
export function tierFor(ageMs: number, stepMs: number): Tier {
  const reaching = TIERS.filter(({ keepMs }) => keepMs >= Math.min(ageMs, LONGEST_KEPT_MS));
  return reaching.findLast(({ slotMs }) => slotMs <= stepMs) ?? reaching[0] ?? RAW;
}
