import { type Figure, ratio } from '@/lib/model/metrics';

const CENSUSES_A_TURNOVER = 15;
const SHORTEST_MS = 10_000;
const LONGEST_MS = 5 * 60_000;
const FIRST_GAP_MS = 30_000;
const SHARE_OF_SERVER_CORE = 0.001;
/** Memory that moves by this much is worth a look at once. */
const SHIFT = { share: 0.05, bytes: 2 ** 20 };

interface Standing {
  time: number;
  evictions: Figure;
  usedBytes: Figure;
}

export interface LastCensus extends Standing {
  items: Figure;
  serverMs: number;
  turnoverSec: Figure;
}

/** How long the census's cost alone makes a node wait. */
export const restMsOf = ({ serverMs }: LastCensus): number => serverMs / SHARE_OF_SERVER_CORE;

/** How long after its last census a node would like the next, by what the poller has seen of it since. */
export function wantedMsOf(last: LastCensus, now: Standing): number {
  const shift = Math.abs((now.usedBytes ?? 0) - (last.usedBytes ?? now.usedBytes ?? 0));
  if (now.usedBytes !== null && shift > Math.max(SHIFT.bytes, SHIFT.share * (last.usedBytes ?? 0))) return SHORTEST_MS;
  const evicted = now.evictions === null || last.evictions === null ? null : now.evictions - last.evictions;
  const turnoverMs = Math.min(
    ratio(last.items, ratio(evicted, now.time - last.time)) ?? Infinity,
    1000 * (last.turnoverSec ?? Infinity),
  );
  return Math.min(LONGEST_MS, Math.max(SHORTEST_MS, turnoverMs / CENSUSES_A_TURNOVER));
}

/** The first few come sooner, since nothing is known of change until there are two. */
export const warmUpMsOf = (taken: number): number => FIRST_GAP_MS * 2 ** (taken - 1);

/** After so many failures in a row. */
export const retryMsOf = (failures: number): number => Math.min(LONGEST_MS, SHORTEST_MS * 2 ** (failures - 1));

const KEYS_PER_SEC = 3000;
const KEYS_AT_ONCE = 100_000;

export const msToRead = (keys: number): number => (1000 * keys) / KEYS_PER_SEC;

/** Bounds what the censuses of a whole fleet cost Cachescope itself, and so spreads them out. */
export class KeyBudget {
  private paidUpAt = -Infinity;

  /** From when on another census may begin. */
  get openAt(): number {
    return Date.now() + (this.paidUpAt - performance.now()) - msToRead(KEYS_AT_ONCE);
  }

  spend(keys: number): void {
    this.paidUpAt = Math.max(this.paidUpAt, performance.now()) + msToRead(keys);
  }
}
