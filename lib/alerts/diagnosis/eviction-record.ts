import { lostFromDisk } from '@/lib/engines/memcached/losses';
import type { VictimSample } from '@/lib/model/diagnosis';
import { type Figure, sumKnown } from '@/lib/model/metrics';
import type { NodeSample, WatchedNode } from '@/lib/monitor/watched-node';
import type { Changes } from './diagnose';
import { lostToPageMoves } from './page-moves';
import { SlabRecord } from './slab-record';
import { Trail } from './trail';
import { sumVictims, type Victims } from './victim-tally';
import { VictimWatch } from './victim-watch';

/** An alert's window may be shorter than a poll. */
const MIN_WINDOW_POLLS = 3;

interface Interval {
  from: number;
  at: number;
  evictions: number;
  lostToPageMoves: Figure;
  lostFromDisk: Figure;
  hits: Figure;
  victims: Victims;
}

const join = (earlier: Interval, later: Interval): Interval => ({
  from: earlier.from,
  at: later.at,
  evictions: earlier.evictions + later.evictions,
  lostToPageMoves: sumKnown([earlier.lostToPageMoves, later.lostToPageMoves]),
  lostFromDisk: sumKnown([earlier.lostFromDisk, later.lostFromDisk]),
  hits: sumKnown([earlier.hits, later.hits]),
  victims: sumVictims([earlier.victims, later.victims]),
});

function intervalBetween(
  { reading: before }: NodeSample,
  { reading, metrics }: NodeSample,
  victims: Victims,
): Interval {
  const [lostBefore, lost] = [lostFromDisk(before.stats), lostFromDisk(reading.stats)];
  return {
    from: before.at,
    at: reading.at,
    evictions: (reading.counters.evictions ?? 0) - (before.counters.evictions ?? 0),
    lostToPageMoves: lostToPageMoves(before.stats, reading.stats),
    lostFromDisk: lost === null ? null : lost - (lostBefore ?? 0),
    hits: metrics.hitsPerSec === null ? null : (metrics.hitsPerSec * (reading.at - before.at)) / 1000,
    victims,
  };
}

/** What one node has evicted lately. Only a node that has evicted has one. */
export class EvictionRecord {
  readonly watch: VictimWatch;
  private intervals = new Trail(join);
  private slabs: SlabRecord;

  constructor(
    private readonly node: WatchedNode,
    private readonly pollMs: number,
  ) {
    this.watch = new VictimWatch(node.cache);
    this.slabs = new SlabRecord(node.cache, pollMs);
  }

  add(before: NodeSample, after: NodeSample): void {
    const interval = intervalBetween(before, after, this.watch.tally.take());
    this.intervals.add(interval);
    if (interval.evictions === 0) return;
    this.watch.open();
    this.slabs.follow(before.reading, this.node.polledSlabs);
  }

  /** After a restart, a reset or an outage, what came before cannot be compared with what follows. */
  cut(): void {
    this.intervals = new Trail(join);
    this.slabs.close();
    this.slabs = new SlabRecord(this.node.cache, this.pollMs);
    this.watch.tally.take();
    this.watch.forgetRefusal();
  }

  /** From the first poll in the window that saw an eviction; null if none did. */
  over(windowMs: number): { changes: Changes; victims: Victims; sample: VictimSample } | null {
    const reading = this.node.current?.reading;
    if (!reading) return null;
    const { entries } = this.intervals;
    const start = reading.at - Math.max(windowMs, MIN_WINDOW_POLLS * this.pollMs);
    const first = entries.findIndex(({ from, at, evictions }) => evictions > 0 && (from + at) / 2 > start);
    if (first < 0) return null;
    const { from, at, victims, ...counts } = entries.slice(first).reduce(join);
    const { items, usedBytes, limitBytes } = reading.gauges;
    return {
      changes: {
        ...counts,
        windowSec: (at - from) / 1000,
        items,
        usedBytes,
        limitBytes,
        policy: reading.stats.maxmemory_policy ?? null,
        automove: this.slabs.automove,
        classes: this.slabs.changesSince(from),
      },
      victims,
      sample: {
        size: victims.size,
        dropped: Math.max(0, counts.evictions - victims.size),
        whyNone: victims.size === 0 ? this.watch.whyNone : null,
        canEnable: this.watch.switchedOff,
      },
    };
  }

  close(): void {
    this.watch.close();
    this.slabs.close();
  }
}
