import { Measure, type NamespaceTraffic } from '@/lib/model/capture';

export const MAX_KEYS = 30_000;
const MAX_SAMPLED = 10_000;
/** For each measure, how many of the busiest keys outlive a pruning. */
const KEPT_BUSIEST = 1000;

export interface KeyTally extends Record<Measure, number> {
  /** Its bytes, as Latin-1. */
  key: string;
  db: number | null;
  node: string;
  namespace: NamespaceTraffic;
  /** From 0 to 1. */
  hash: number;
  /** The clients that missed it since `time`, and how many of them have refilled it. */
  burst: { time: number; waiting: string[]; refills: number } | null;
  stampede: { time: number; clients: number } | null;
}

/** FNV-1a, mixed so that keys which differ only in their last digit spread evenly. */
export function hashOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32;
}

/** The `count` items that score highest, above 0, highest first. */
export function busiest<Item>(items: Item[], count: number, scoreOf: (item: Item) => number): Item[] {
  const least = Float64Array.from(items.map(scoreOf)).sort().at(-count) ?? 0;
  const above = items.filter((item) => scoreOf(item) > least).sort((a, b) => scoreOf(b) - scoreOf(a));
  const tied = least > 0 ? items.filter((item) => scoreOf(item) === least) : [];
  return [...above, ...tied.slice(0, count - above.length)];
}

/**
 * Counts for every key until there are `MAX_KEYS`. From then on it keeps the busiest, whose counts are lower bounds,
 * and a sample by hash. The sample only ever shrinks, so a key in it has been followed from the start.
 */
export class KeyTable {
  sampleRate = 1;
  private tallies = new Map<string, KeyTally>();

  get(identity: string): KeyTally | undefined {
    return this.tallies.get(identity);
  }

  add(identity: string, tally: KeyTally): KeyTally {
    if (this.tallies.size >= MAX_KEYS) this.prune();
    this.tallies.set(identity, tally);
    return tally;
  }

  all(): KeyTally[] {
    return [...this.tallies.values()];
  }

  sample(): KeyTally[] {
    return this.all().filter(({ hash }) => hash < this.sampleRate);
  }

  private prune(): void {
    while (this.sample().length > MAX_SAMPLED) this.sampleRate /= 2;
    const all = this.all();
    const kept = new Set([
      ...Measure.options.flatMap((measure) => busiest(all, KEPT_BUSIEST, (tally) => tally[measure])),
      ...busiest(all, KEPT_BUSIEST, ({ stampede }) => stampede?.clients ?? 0),
    ]);
    for (const [identity, tally] of this.tallies) {
      if (tally.hash >= this.sampleRate && !kept.has(tally)) this.tallies.delete(identity);
    }
  }
}
