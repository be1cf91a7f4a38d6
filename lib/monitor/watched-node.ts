import type { CacheNode } from '@/lib/engines/cache-node';
import type { OwnTraffic, Reading } from '@/lib/engines/reading';
import type { Node, NodeRole } from '@/lib/model/cluster';
import { isFault, type Problem, problemOf } from '@/lib/model/fault';
import type { SlabsReply } from '@/lib/model/memory';
import type { Metrics } from '@/lib/model/metrics';
import type { RefusalCause } from '@/lib/model/write-trouble';
import type { ObservedNode } from './observation';
import { breakBetween, type Lifetime, lifetimeOf, metricsOf } from './rates';
import { refusedBetween } from './refusals';
import { SharedReads } from './shared-reads';
import { SlabActivity, type Snapshot, snapshotOf } from './slab-activity';

const LONGEST_BACK_OFF_MS = 10_000;
const SHORTEST_SLEEP_MS = 1000;

/** Grows while the machine sleeps, which the clock that times readings does not count. */
const clockLag = () => Date.now() - performance.now();

export interface NodeSample {
  time: number;
  reading: Reading;
  metrics: Metrics;
  lifetime: Lifetime;
  /** False for the first reading after a start, an outage, a reset or a sleep, which has nothing to compare with. */
  hasRates: boolean;
}

/** One node and what the poller knows of it. */
export class WatchedNode {
  readonly id: string;
  readonly address: string;
  readonly shared: SharedReads;
  status: Node['status'] = 'pending';
  error: Problem | null = null;
  /** What the cluster's topology says it is. */
  assignedRole: NodeRole | undefined;
  /** The last successful poll. It is kept through an outage: see `current`. */
  last: NodeSample | null = null;
  /** Why it refused writes when it last did, the commonest cause first. */
  refusedFor: RefusalCause[] = [];
  /** The slab classes as read after the last poll, if it saw evictions. */
  polledSlabs: Promise<Snapshot> | null = null;
  /** The figures that no poll gives. The census keeps them current. */
  censusMetrics: Pick<Metrics, 'victimIdleSec' | 'evictionCost'> | null = null;

  private readonly slabActivity = new SlabActivity();
  private ownAtZero: OwnTraffic = { ops: 0, hits: 0, misses: 0 };
  private polling = false;
  private restartedAt: number | null = null;
  private failures = 0;
  private retryAt = 0;
  /** Cachescope itself was paused during the poll that is under way. */
  private interrupted = false;
  private lagAtLast = 0;

  constructor(
    readonly cache: CacheNode,
    private readonly pollMs: number,
    /** Commands that Cachescope has sent to this server on other connections. */
    private readonly otherOwnOps: () => number = () => 0,
  ) {
    this.id = cache.id;
    this.address = cache.address;
    this.shared = new SharedReads(pollMs);
  }

  get role(): NodeRole {
    return this.assignedRole ?? this.last?.reading.role ?? 'primary';
  }

  /** The last poll, unless it failed. */
  get current(): NodeSample | null {
    return this.failures === 0 ? this.last : null;
  }

  /** Never rejects. Does nothing while the last poll is unanswered or the node is backing off. */
  async poll(): Promise<void> {
    if (this.polling || performance.now() < this.retryAt) return;
    this.polling = true;
    try {
      const otherOps = this.otherOwnOps();
      const reading = await this.read();
      this.accept({ ...reading, own: { ...reading.own, ops: reading.own.ops + otherOps } });
      void this.followSlabs();
    } catch (error) {
      this.fail(error);
    } finally {
      this.polling = false;
    }
  }

  /** What was known before a pause of Cachescope is old, and what was being timed has timed the pause. */
  afterPause(pauseMs: number): void {
    this.retryAt = 0;
    this.interrupted = true;
    const metrics = this.last?.metrics;
    if (metrics?.latencyMs && metrics.latencyMs >= pauseMs) metrics.latencyMs = null;
  }

  private read(): Promise<Reading> {
    this.interrupted = false;
    // The deadline ran out while nobody read the socket. One more try, so that a node that is down still shows as such.
    return this.cache.read().catch((error: unknown) => {
      if (this.interrupted && isFault(error, 'timeout', 'disconnected')) return this.cache.read();
      throw error;
    });
  }

  private fail(error: unknown): void {
    // A node that answers but withholds its statistics is up; its `stats` capability gives the reason.
    const withheld = isFault(error, 'denied', 'unsupported');
    this.status = withheld ? 'up' : 'down';
    this.error = withheld ? null : problemOf(error);
    const skippedPolls = 2 ** Math.max(0, this.failures++ - 1) - 1;
    this.retryAt = performance.now() + Math.min(skippedPolls * this.pollMs, LONGEST_BACK_OFF_MS);
  }

  private accept(reading: Reading): void {
    const previous = this.last?.reading;
    const broken = previous && breakBetween(previous, reading);
    if (broken) this.ownAtZero = previous.own;
    if (broken === 'restart') this.restartedAt = Date.now();
    const slept = clockLag() - this.lagAtLast >= SHORTEST_SLEEP_MS;
    this.lagAtLast = clockLag();
    const before = previous && !broken && !slept && this.failures === 0 ? previous : null;
    const lifetime = lifetimeOf(reading, this.ownAtZero);
    const metrics = Object.assign(metricsOf(before, reading, lifetime), this.censusMetrics);
    if (metrics.refusedWritesPerSec) this.refusedFor = [...(refusedBetween(before, reading)?.keys() ?? [])];
    if (this.interrupted) metrics.latencyMs = null;
    this.last = { time: Date.now(), reading, metrics, lifetime, hasRates: before !== null };
    this.status = 'up';
    this.error = null;
    this.failures = 0;
  }

  /** For a reading that was taken between polls. */
  lifetimeAt(reading: Reading): Lifetime {
    const previous = this.last?.reading;
    const broken = previous && previous.at < reading.at && breakBetween(previous, reading);
    return lifetimeOf(reading, broken ? previous.own : this.ownAtZero);
  }

  private async followSlabs(): Promise<void> {
    this.polledSlabs = null;
    if (!this.last?.metrics.evictionsPerSec || !this.cache.capabilities().slabs.available) {
      this.slabActivity.clear();
      return;
    }
    try {
      this.polledSlabs = snapshotOf(this.cache);
      const { slabs, at } = await this.polledSlabs;
      this.slabActivity.record(slabs, at);
    } catch {
      // The rates of the classes become unknown; the next poll reports whatever is wrong with the node.
      this.slabActivity.clear();
    }
  }

  async slabs(): Promise<SlabsReply> {
    const slabs = await this.shared.read('slabs', () => this.cache.slabs());
    const metrics = this.current?.metrics;
    const rateOf = (slab: number) => (metrics?.evictionsPerSec === 0 ? 0 : this.slabActivity.evictionsPerSec(slab));
    return {
      slabs: slabs.map((slab) => ({ ...slab, evictionsPerSec: rateOf(slab.id) })),
      limitBytes: metrics?.limitBytes ?? null,
    };
  }

  observed(): ObservedNode {
    const { id, address, status, error, role, restartedAt, refusedFor } = this;
    return {
      id,
      address,
      status,
      error,
      role,
      restartedAt,
      refusedFor,
      failedSaves: this.current?.reading.failedSaves ?? [],
      sampledAt: this.last?.time ?? null,
      metrics: this.current?.metrics ?? null,
    };
  }

  view(): Node {
    return {
      id: this.id,
      address: this.address,
      status: this.status,
      error: this.error,
      role: this.role,
      product: this.last?.reading.product ?? null,
      version: this.last?.reading.version ?? null,
      sampledAt: this.last?.time ?? null,
      metrics: this.current?.metrics ?? null,
      capabilities: this.cache.capabilities(),
    };
  }
}
