import { seeded } from '@/lib/demo/random';
import type { NodeCensus } from '../../node-census';
import { Turnover } from '../turnover';

const START = 1_700_000_000_000;
export const ITEM_BYTES = 4000;

const placeOf = (key: number) => (Math.imul(key ^ (key >>> 7), 0x9e3779b1) >>> 16) / 2 ** 16;

/** An exact LRU cache of `room` items, whose keys are numbers. Negative ones are in the namespace `other:`. */
export class SimulatedCache {
  counters = { hits: 0, misses: 0, sets: 0, evictions: 0 };
  items = new Map<number, { usedAt: number; expiresAt: number }>();
  now = START;
  policy: string | null = 'allkeys-lru';
  table = 'first';
  share = 0.5;
  /** It outlives deletions, which a new iterator would have to step over at each eviction. */
  private oldest = this.items.keys();

  constructor(public room: number) {}

  set(key: number, ttlSec = Number.POSITIVE_INFINITY): void {
    this.counters.sets++;
    this.items.delete(key);
    this.items.set(key, { usedAt: this.now, expiresAt: this.now + 1000 * ttlSec });
    while (this.items.size > this.room) {
      const victim = this.oldest.next().value as number;
      if ((this.items.get(victim)?.expiresAt ?? 0) > this.now) this.counters.evictions++;
      this.items.delete(victim);
    }
  }

  /** Stores the key after a miss. */
  read(key: number, ttlSec?: number): void {
    const item = this.items.get(key);
    if (item && item.expiresAt > this.now) {
      this.counters.hits++;
      this.items.delete(key);
      this.items.set(key, item);
      item.usedAt = this.now;
    } else {
      this.counters.misses++;
      this.set(key, ttlSec);
    }
  }

  census(): NodeCensus {
    const { now, share, table, policy } = this;
    const covers = (place: number) => place / 2 ** 16 < share;
    const keys: NodeCensus['keys'] = [];
    this.items.forEach(({ usedAt, expiresAt }, key) => {
      const place = placeOf(key) * 2 ** 16;
      if (expiresAt <= now || !covers(place)) return;
      const namespace = key < 0 ? 'other:' : 'item:';
      const idleSec = policy?.endsWith('lfu') ? null : Math.floor(now / 1000) - Math.floor(usedAt / 1000);
      keys.push({ hash: key, place, namespace, bytes: ITEM_BYTES, expiresAt, idleSec, slab: null, fetched: null });
    });
    return {
      takenAt: now,
      slice: { share, table, covers, bookmark: '', serverMs: 0 },
      keys,
      counters: { ...this.counters },
      items: this.items.size,
      usedBytes: this.items.size * ITEM_BYTES,
      limitBytes: this.room * ITEM_BYTES,
      policy,
    };
  }
}

/** One step of an application. `draw` gives the same skewed ranks below a count to every cache. */
export type Traffic = (cache: SimulatedCache, draw: (count: number) => number, step: number) => void;

export const skewed: Traffic = (cache, draw) => cache.read(draw(50_000));

/** A cache under ten steps of traffic a second, and its censuses. */
export class Simulation {
  readonly cache: SimulatedCache;
  turnover = new Turnover();
  private readonly random = seeded(1);
  private step = 0;

  constructor(
    public traffic: Traffic = skewed,
    room = 1000,
  ) {
    this.cache = new SimulatedCache(room);
  }

  /** Gives the hit ratio of those steps. */
  play(steps: number): number {
    const { cache, random } = this;
    const { hits, misses } = cache.counters;
    for (const end = this.step + steps; this.step < end; this.step++) {
      cache.now += 100;
      this.traffic(cache, random.zipf, this.step);
    }
    const gained = cache.counters.hits - hits;
    return gained / (gained + cache.counters.misses - misses);
  }

  watch(censuses: number, stepsBetween = 300): this {
    for (let count = 0; count < censuses; count++) {
      this.play(stepsBetween);
      this.turnover.add(this.cache.census());
    }
    return this;
  }
}

/** The hit ratio that a cache of that many items settles at. */
export function realHitRatio(traffic: Traffic, room: number): number {
  const simulation = new Simulation(traffic, room);
  simulation.play(30_000);
  return simulation.play(30_000);
}
