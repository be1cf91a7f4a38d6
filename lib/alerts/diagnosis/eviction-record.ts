import { lostFromDisk } from '@/lib/engines/memcached/losses';
import type { VictimSample } from '@/lib/model/diagnosis';
import { type Figure, sumKnown } from '@/lib/model/metrics';
import type { NodeSample, WatchedNode } from '@/lib/monitor/watched-node';
import { buffersToBlame, type Changes } from './diagnose';
import { lostToPageMoves } from './page-moves';
import { clientBytesOf, LEAST_BUFFER_BYTES, RedisRecord } from './redis-record';
import { SlabRecord } from './slab-record';
import { Trail } from './trail';
import { type ReadHistory, UsualRate } from './usual-rate';
import { sumVictims, type Victims } from './victim-tally';
import { VictimWatch } from './victim-watch';

/** An alert's window may be shorter than a poll. */
const MIN_WINDOW_POLLS = 3;
const BUFFER_WINDOW_MS = 10_000;

interface Interval {
  from: number;
  at: number;
  evictions: number;
  lostToPageMoves: Figure;
  lostFromDisk: Figure;
  hits: Figure;
  misses: Figure;
  clientBytesBefore: number;
  peakClientBytes: number;
  victims: Victims;
}

const join = (earlier: Interval, later: Interval): Interval => ({
  from: earlier.from,
  at: later.at,
  evictions: earlier.evictions + later.evictions,
  lostToPageMoves: sumKnown([earlier.lostToPageMoves, later.lostToPageMoves]),
  lostFromDisk: sumKnown([earlier.lostFromDisk, later.lostFromDisk]),
  hits: sumKnown([earlier.hits, later.hits]),
  misses: sumKnown([earlier.misses, later.misses]),
  clientBytesBefore: earlier.clientBytesBefore,
  peakClientBytes: Math.max(earlier.peakClientBytes, later.peakClientBytes),
  victims: sumVictims([earlier.victims, later.victims]),
});

function intervalBetween(
  { reading: before }: NodeSample,
  { reading, metrics }: NodeSample,
  victims: Victims,
): Interval {
  const [lostBefore, lost] = [lostFromDisk(before.stats), lostFromDisk(reading.stats)];
  const countOf = (perSec: Figure) => (perSec === null ? null : (perSec * (reading.at - before.at)) / 1000);
  return {
    from: before.at,
    at: reading.at,
    evictions: (reading.counters.evictions ?? 0) - (before.counters.evictions ?? 0),
    lostToPageMoves: lostToPageMoves(before.stats, reading.stats),
    lostFromDisk: lost === null ? null : lost - (lostBefore ?? 0),
    hits: countOf(metrics.hitsPerSec),
    misses: countOf(metrics.missesPerSec),
    clientBytesBefore: clientBytesOf(before),
    peakClientBytes: clientBytesOf(reading),
    victims,
  };
}

/** What one node has evicted lately. Only a node that has evicted has one. */
export class EvictionRecord {
  readonly watch: VictimWatch;
  readonly usual: UsualRate;
  private redis: RedisRecord;
  private intervals = new Trail(join);
  private slabs: SlabRecord;

  constructor(
    private readonly node: WatchedNode,
    private readonly pollMs: number,
    readHistory: ReadHistory,
  ) {
    this.usual = new UsualRate(readHistory);
    this.redis = new RedisRecord(node);
    this.watch = new VictimWatch(node.cache);
    this.slabs = new SlabRecord(node.cache, pollMs);
  }

  add(before: NodeSample, after: NodeSample): void {
    const interval = intervalBetween(before, after, this.watch.tally.take());
    this.intervals.add(interval);
    // Redis updates its figure for the buffers up to a second after they have cost keys.
    const suspect = interval.peakClientBytes >= LEAST_BUFFER_BYTES && this.over(BUFFER_WINDOW_MS);
    if (suspect && buffersToBlame(suspect.changes)) void this.redis.findClient(interval.at, interval.peakClientBytes);
    if (interval.evictions === 0) return;
    void this.usual.refresh();
    void this.redis.countKeys(after.reading);
    this.watch.open();
    this.slabs.follow(before.reading, this.node.polledSlabs);
  }

  /** After a restart, a reset or an outage, what came before cannot be compared with what follows. */
  cut(): void {
    this.intervals = new Trail(join);
    this.slabs.close();
    this.slabs = new SlabRecord(this.node.cache, this.pollMs);
    this.redis = new RedisRecord(this.node);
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
    const { from, at, victims, clientBytesBefore, peakClientBytes, ...counts } = entries.slice(first).reduce(join);
    const { items, usedBytes, limitBytes, uptimeSec } = reading.gauges;
    return {
      changes: {
        ...counts,
        windowSec: (at - from) / 1000,
        items,
        usedBytes,
        limitBytes,
        uptimeSec,
        expiringKeys: this.redis.expiringKeys,
        buffers: { bytes: peakClientBytes, bytesBefore: clientBytesBefore, client: this.redis.clientSince(from) },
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
