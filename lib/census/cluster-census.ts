import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Census } from '@/lib/model/census';
import type { CensusCurve } from '@/lib/model/census-curve';
import type { EvictionEffect } from '@/lib/model/eviction-effect';
import { Fault, problemOf } from '@/lib/model/fault';
import { type Figure, sumKnown } from '@/lib/model/metrics';
import { totalLimit } from '@/lib/monitor/totals';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { estimateCluster, withoutVariance } from './estimate';
import type { NamespaceArchive } from './namespace-archive';
import { NodeTrack } from './node-track';
import { restMsOf, retryMsOf, warmUpMsOf } from './pace';
import { curveOf } from './turnover/curve';
import type { TurnoverStore } from './turnover-store';

const SAVE_EVERY_MS = 60_000;
/** What evictions did is forgotten after this many censuses are missed, but no sooner than `SHORTEST_MEMORY_MS`. */
const MISSED_CENSUSES = 3;
const SHORTEST_MEMORY_MS = 60_000;

type Found = Pick<Census, 'takenAt' | 'sampledKeys' | 'namespaces' | 'exact' | 'sampledNodes' | 'unaccountedBytes'>;
const NOTHING_FOUND: Found = {
  takenAt: null,
  sampledKeys: 0,
  namespaces: [],
  exact: false,
  sampledNodes: 0,
  unaccountedBytes: null,
};

/** Runs `read` on a node, and may report how it went. It rejects if `read` does. */
type Reader = (node: WatchedNode, read: () => Promise<number>) => Promise<unknown>;

/** The censuses of one cluster: what the last found, and when the next is due. */
export class ClusterCensus {
  found = NOTHING_FOUND;
  problem: string | null = null;
  /** Settles when the census that is under way has ended. */
  running: Promise<void> | null = null;
  startedAt = -Infinity;

  private readonly tracks = new Map<string, NodeTrack>();
  private readonly closing = new AbortController();
  private curve: CensusCurve | null = null;
  private endedAt = -Infinity;
  private savedAt = -Infinity;
  private taken = 0;
  private failures = 0;

  constructor(
    readonly cluster: WatchedCluster,
    private readonly archive: NamespaceArchive,
    private readonly saved: TurnoverStore,
    /** Whether the fleet is too large for every cluster's turnovers to stay in memory. */
    private readonly crowded: () => boolean,
  ) {}

  private get limitBytes(): Figure {
    return totalLimit(this.cluster.primaries.flatMap(({ last }) => (last ? [last.metrics.limitBytes] : [])));
  }

  get sizing(): CensusCurve {
    return this.curve ?? curveOf([], this.limitBytes);
  }

  /** What the costliest node's last census asks for, at 0.1% of its core. */
  get restMs(): number {
    return Math.max(0, ...[...this.tracks.values()].map(({ last }) => (last ? restMsOf(last) : 0)));
  }

  private intervalMs(everyMs: number | undefined): number {
    if (everyMs) return everyMs;
    const wanted = [...this.tracks.values()].filter(({ last }) => last).map(({ wantedMs }) => wantedMs);
    return wanted.length ? Math.max(this.restMs, Math.min(warmUpMsOf(this.taken), ...wanted)) : 0;
  }

  dueAt(everyMs: number | undefined): number {
    // A clock that was set back must not put the next census off.
    this.startedAt = Math.min(this.startedAt, Date.now());
    this.endedAt = Math.min(this.endedAt, Date.now());
    if (everyMs) return this.startedAt + (this.failures ? Math.min(everyMs, retryMsOf(this.failures)) : everyMs);
    return this.endedAt + (this.failures ? Math.max(this.restMs, retryMsOf(this.failures)) : this.intervalMs(everyMs));
  }

  findingsOn(nodeId: string): NodeTrack['last'] {
    return this.tracks.get(nodeId)?.last ?? null;
  }

  /** `longestWaitMs` is how long the fleet's other censuses may hold one up. */
  effectOn(nodeId: string, everyMs: number | undefined, longestWaitMs: number): EvictionEffect | null {
    const last = this.findingsOn(nodeId);
    if (!last) return null;
    const paceMs = Math.max(this.intervalMs(everyMs), longestWaitMs);
    return Date.now() - last.time <= Math.max(SHORTEST_MEMORY_MS, MISSED_CENSUSES * paceMs) ? last.effect : null;
  }

  private follow(nodes: WatchedNode[]): NodeTrack[] {
    for (const [id, track] of this.tracks) {
      if (nodes.includes(track.node)) continue;
      track.save();
      track.node.censusMetrics = null;
      this.tracks.delete(id);
    }
    return nodes.map((node) => {
      const track = this.tracks.get(node.id) ?? new NodeTrack(node, this.saved);
      this.tracks.set(node.id, track);
      return track;
    });
  }

  get nodes(): WatchedNode[] {
    return [...this.tracks.values()].map(({ node }) => node);
  }

  take(nodes: WatchedNode[], reader: Reader = (_, read) => read(), cancel?: AbortSignal): Promise<void> {
    const signal = AbortSignal.any(cancel ? [this.closing.signal, cancel] : [this.closing.signal]);
    this.startedAt = Date.now();
    this.running = this.read(this.follow(nodes), reader, signal).finally(() => {
      this.running = null;
    });
    return this.running;
  }

  /** One node after another, so that only one slice is in memory. */
  private async read(tracks: NodeTrack[], reader: Reader, signal: AbortSignal): Promise<void> {
    const read: NodeTrack[] = [];
    const problems: string[] = [];
    for (const track of tracks) {
      const { node } = track;
      const take = async () => {
        signal.throwIfAborted();
        if (node.error) throw new Fault('unreachable', node.error.message);
        const { sampledKeys } = await track.take(signal);
        read.push(track);
        return sampledKeys;
      };
      await reader(node, take).catch((error: unknown) => problems.push(`${node.address}: ${problemOf(error).message}`));
    }
    this.endedAt = Date.now();
    if (signal.aborted) return;
    this.failures = read.length ? 0 : this.failures + 1;
    this.problem = problems.join(' ') || null;
    if (read.length) this.conclude(read);
    const crowded = this.crowded();
    if (!crowded && Math.abs(Date.now() - this.savedAt) < SAVE_EVERY_MS) return;
    this.savedAt = Date.now();
    for (const track of tracks) {
      // Each compresses and writes over a megabyte, so requests get their turn in between.
      await nextTurn();
      if (this.closing.signal.aborted) return;
      if (crowded) track.shelve();
      else track.save();
    }
  }

  private conclude(read: NodeTrack[]): void {
    const findings = read.flatMap(({ last }) => last ?? []);
    const unread = this.cluster.primaries.filter((node) => !read.some((track) => track.node === node));
    const others = unread.flatMap(({ last }) => last?.metrics ?? []);
    const usedBytes = sumKnown([...findings, ...others].map((node) => node.usedBytes));
    const estimate = estimateCluster(
      findings.map((node) => node.estimate),
      others,
      usedBytes,
    );
    const takenAt = this.endedAt;
    this.taken++;
    this.archive.record(this.cluster.id, takenAt, estimate);
    this.found = {
      takenAt,
      sampledKeys: sumKnown(findings.map((node) => node.sampledKeys)) ?? 0,
      namespaces: estimate.namespaces.map(withoutVariance),
      exact: unread.length === 0 && !this.cluster.gap && findings.every(({ whole }) => whole),
      sampledNodes: read.length,
      unaccountedBytes: estimate.unaccountedBytes,
    };
    this.curve = curveOf(
      read.map(({ turnover }) => turnover),
      this.limitBytes,
    );
  }

  close(): void {
    this.closing.abort();
    for (const track of this.tracks.values()) track.save();
  }
}
