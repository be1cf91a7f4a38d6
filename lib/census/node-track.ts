import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Reading } from '@/lib/engines/reading';
import type { EvictionEffect } from '@/lib/model/eviction-effect';
import type { Figure } from '@/lib/model/metrics';
import type { Lifetime } from '@/lib/monitor/rates';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { estimateNode, type NodeEstimate } from './estimate';
import { type LastCensus, wantedMsOf } from './pace';
import { takeCensus } from './take-census';
import { Turnover } from './turnover/turnover';
import type { Resume, TurnoverStore } from './turnover-store';

interface Findings extends LastCensus {
  sampledKeys: number;
  whole: boolean;
  estimate: NodeEstimate;
  effect: EvictionEffect | null;
}

const NO_OWN = { instance: null, hits: 0, misses: 0 };
const less = (figure: Figure, part: number): Figure => (figure === null ? null : Math.max(0, figure - part));

/** The censuses of one node. */
export class NodeTrack {
  last: Findings | null = null;

  private loaded: Turnover | null = null;
  private resume: Resume | null = null;
  /** Reads by an earlier run of Cachescope, which this run's poller takes for the application's. */
  private earlierOwn: Resume['own'] | null = null;
  private unsaved = false;

  constructor(
    readonly node: WatchedNode,
    private readonly saved: TurnoverStore,
  ) {}

  get turnover(): Turnover {
    return this.loaded ?? this.load();
  }

  private load(): Turnover {
    const saved = this.saved.load(this.node.id);
    this.resume ??= saved?.resume ?? null;
    this.earlierOwn ??= saved?.resume.own ?? NO_OWN;
    this.loaded = new Turnover(saved?.turnover);
    return this.loaded;
  }

  private lifetimeAt(reading: Reading): Lifetime {
    const { hits, misses } = this.node.lifetimeAt(reading);
    const own = this.earlierOwn ?? NO_OWN;
    const reset = own.instance !== reading.instance || (hits ?? 0) < own.hits || (misses ?? 0) < own.misses;
    this.earlierOwn = reset ? NO_OWN : own;
    return { hits: less(hits, this.earlierOwn.hits), misses: less(misses, this.earlierOwn.misses) };
  }

  async take(signal: AbortSignal): Promise<Findings> {
    const { turnover } = this;
    let own: Resume['own'] = NO_OWN;
    const census = await takeCensus(this.node.cache, {
      signal,
      bookmark: this.resume?.bookmark,
      lifetime: (reading) => {
        const [lifetime, { instance, counters }] = [this.lifetimeAt(reading), reading];
        const ownOf = (name: keyof Lifetime) => (counters[name] ?? 0) - (lifetime[name] ?? 0);
        own = { instance, hits: ownOf('hits'), misses: ownOf('misses') };
        return lifetime;
      },
    });
    // The estimate and the comparison each get a turn of their own.
    const estimate = estimateNode(census);
    await nextTurn();
    signal.throwIfAborted();
    turnover.add(census);
    const { slice, keys, items, usedBytes } = census;
    this.resume = { bookmark: slice.bookmark, own };
    this.unsaved = true;
    this.last = {
      time: census.takenAt,
      evictions: census.counters.evictions,
      items,
      usedBytes,
      serverMs: slice.serverMs,
      turnoverSec: turnover.turnoverSec,
      sampledKeys: keys.length,
      whole: slice.share >= 1,
      estimate,
      effect: turnover.effect,
    };
    return this.last;
  }

  /** How long after its last census it would like the next. */
  get wantedMs(): number {
    const polled = this.node.last;
    if (!this.last || !polled) return 0;
    const { counters, gauges } = polled.reading;
    const now = { time: polled.time, evictions: counters.evictions, usedBytes: gauges.usedBytes };
    return wantedMsOf(this.last, polled.time > this.last.time ? now : this.last);
  }

  save(): void {
    const { resume, loaded } = this;
    if (this.unsaved && resume && loaded) {
      this.unsaved = !this.saved.save(this.node.id, { resume, turnover: loaded.save() });
    }
  }

  /** Frees the memory until the next census, unless that would lose what could not be stored. */
  shelve(): void {
    this.save();
    if (!this.unsaved) this.loaded = null;
  }
}
