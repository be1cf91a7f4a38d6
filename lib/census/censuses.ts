import type { Logger } from 'pino';
import type { CensusSettings } from '@/lib/config/census-settings';
import { requireOrdered } from '@/lib/history/history';
import { DAY, HOUR } from '@/lib/history/tiers';
import type { Jobs } from '@/lib/jobs/jobs';
import type { Census, CensusNamespace, NamespaceGrowth, NamespaceHistory } from '@/lib/model/census';
import type { EvictionEffect } from '@/lib/model/eviction-effect';
import { Fault, isFault } from '@/lib/model/fault';
import type { Job } from '@/lib/model/job';
import type { Fleet } from '@/lib/monitor/fleet';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { Store } from '@/lib/store/store';
import { censusPlan } from './census-job';
import { chooseNodes, refusalOf } from './choose-nodes';
import { ClusterCensus } from './cluster-census';
import { estimateCluster, withoutVariance } from './estimate';
import { changesIn, historyOf } from './growth';
import { NamespaceArchive } from './namespace-archive';
import { KeyBudget, msToRead } from './pace';
import { TurnoverStore } from './turnover-store';

const TICK_MS = 250;
/** Two, so that a cluster which is slow to answer does not hold up the fleet. */
const MOST_AT_ONCE = 2;
const CLUSTERS_HELD_IN_MEMORY = 8;
const TURNED_OFF = 'The census is turned off by census: false in the settings.';

interface Parts {
  fleet: Fleet;
  jobs: Jobs;
  store: Store;
  log: Logger;
  settings: () => CensusSettings;
}

/** Takes every cluster's censuses in turn, and answers from what they found. */
export class Censuses {
  private readonly byCluster = new Map<WatchedCluster, ClusterCensus>();
  private readonly archive: NamespaceArchive;
  private readonly budget = new KeyBudget();
  private readonly timers = [
    setInterval(() => this.tick(), TICK_MS).unref(),
    setInterval(() => this.pruneGone(), DAY).unref(),
  ];

  constructor(private readonly parts: Parts) {
    this.archive = new NamespaceArchive(parts.store);
  }

  private of(cluster: WatchedCluster): ClusterCensus {
    const { store, fleet } = this.parts;
    const crowded = () => fleet.clusters.length > CLUSTERS_HELD_IN_MEMORY;
    const census =
      this.byCluster.get(cluster) ??
      new ClusterCensus(cluster, this.archive, new TurnoverStore(store, cluster.id), crowded);
    this.byCluster.set(cluster, census);
    return census;
  }

  private named(clusterId: string): ClusterCensus | undefined {
    const cluster = this.parts.fleet.clusters.find(({ id }) => id === clusterId);
    return cluster && this.byCluster.get(cluster);
  }

  private settingsOf({ settings }: WatchedCluster): CensusSettings {
    return settings.census ?? this.parts.settings();
  }

  private everyOf(cluster: WatchedCluster): number | undefined {
    return (this.settingsOf(cluster) || undefined)?.every;
  }

  private whyOff(cluster: WatchedCluster): string | null {
    return this.settingsOf(cluster) ? refusalOf(cluster) : TURNED_OFF;
  }

  private jobsOn({ id }: WatchedCluster) {
    return this.parts.jobs.running.filter(({ plan }) => plan.cluster === id);
  }

  /** A capture or a subscription lists no keys, and may run for long. */
  private isBusy(cluster: WatchedCluster): boolean {
    return this.jobsOn(cluster).some(({ plan }) => !['census', 'capture', 'subscription'].includes(plan.kind));
  }

  private dueAt(census: ClusterCensus): number {
    const everyMs = this.everyOf(census.cluster);
    return Math.max(census.dueAt(everyMs), everyMs ? -Infinity : this.budget.openAt);
  }

  private mayStart({ cluster, running }: ClusterCensus): boolean {
    const { primaries } = cluster;
    // The estimate for the cluster needs every node's figures, and a node's role is known only once it has answered.
    const polled = primaries.some(({ current }) => current) && primaries.every(({ status }) => status !== 'pending');
    const asked = this.jobsOn(cluster).some(({ plan }) => plan.kind === 'census');
    return !running && polled && !asked && !this.isBusy(cluster) && !this.whyOff(cluster);
  }

  private tick(): void {
    const all = this.parts.fleet.clusters.map((cluster) => this.of(cluster));
    const room = MOST_AT_ONCE - all.filter(({ running }) => running).length;
    const due = all.filter((census) => this.settingsOf(census.cluster) && this.dueAt(census) <= Date.now());
    const longestWaiting = due.filter((census) => this.mayStart(census)).sort((a, b) => a.startedAt - b.startedAt || 0);
    for (const census of longestWaiting.slice(0, Math.max(0, room))) void this.takeByItself(census);
  }

  private async takeByItself(census: ClusterCensus): Promise<void> {
    try {
      await census.take(chooseNodes(census.cluster));
      if (!this.everyOf(census.cluster)) this.budget.spend(census.found.sampledKeys);
    } catch (error) {
      this.parts.log.error({ err: error }, 'Could not take a census');
    }
  }

  private pruneGone(): void {
    const watched = this.parts.fleet.clusters.map(({ id }) => id);
    this.archive.pruneGone(watched, Date.now());
  }

  /** Takes one now, even under `census: false`. Whoever asks while one is asked for already shares it. */
  start(cluster: WatchedCluster): Job {
    const twin = this.jobsOn(cluster).find(({ plan }) => plan.kind === 'census');
    if (twin) return twin.view();
    const refusal = refusalOf(cluster);
    if (refusal) throw new Fault('unsupported', refusal);
    return this.parts.jobs.start(censusPlan(this.of(cluster), () => this.isBusy(cluster)));
  }

  view(cluster: WatchedCluster): Census {
    const census = this.of(cluster);
    const { found, sizing, problem } = census;
    const off = this.whyOff(cluster);
    const curve = sizing.points?.map(({ gains: _, ...point }) => point) ?? null;
    return {
      ...found,
      curve,
      sizing,
      nextAt: off ? null : Math.max(Date.now(), Math.round(this.dueAt(census))),
      off,
      problem,
    };
  }

  /** null once it is too old to speak for the present. */
  effectOn(clusterId: string, nodeId: string): EvictionEffect | null {
    const census = this.named(clusterId);
    return census?.effectOn(nodeId, this.everyOf(census.cluster), this.roundMs) ?? null;
  }

  effectsIn(clusterId: string): EvictionEffect[] {
    return this.named(clusterId)?.nodes.flatMap(({ id }) => this.effectOn(clusterId, id) ?? []) ?? [];
  }

  /** How long the budget takes to get round the fleet. */
  private get roundMs(): number {
    return msToRead([...this.byCluster.values()].reduce((sum, { found }) => sum + found.sampledKeys, 0));
  }

  /** Gives the nodes the two metrics that come from the census, for their next polls. */
  shareMetrics(): void {
    const { roundMs } = this;
    for (const [cluster, census] of this.byCluster) {
      for (const node of census.nodes) {
        const effect = census.effectOn(node.id, this.everyOf(cluster), roundMs);
        node.censusMetrics = effect && { victimIdleSec: effect.victimIdleSec, evictionCost: effect.hitRatioCost };
      }
    }
  }

  /** Estimates for that node alone; none if it is not among those that are read. */
  namespacesOn(clusterId: string, nodeId: string): CensusNamespace[] {
    const last = this.named(clusterId)?.findingsOn(nodeId);
    return last ? estimateCluster([last.estimate], [], last.usedBytes).namespaces.map(withoutVariance) : [];
  }

  /** What has grown since that time, the most first. Nothing if the history cannot be read. */
  growth(clusterId: string, sinceMs: number): NamespaceGrowth[] {
    try {
      const before = this.archive.lastUpTo(clusterId, sinceMs);
      const from = before !== null && sinceMs - before <= HOUR ? before : sinceMs;
      return changesIn(this.archive.read(clusterId, from, Date.now())).filter(({ bytes }) => bytes > 0);
    } catch (error) {
      if (isFault(error, 'storage')) return [];
      throw error;
    }
  }

  history(
    { id }: WatchedCluster,
    { to = Date.now(), from = to - DAY }: { from?: number; to?: number },
  ): NamespaceHistory {
    requireOrdered({ cluster: id, from, to });
    return historyOf(this.archive.read(id, from, to));
  }

  /** What it has learned is stored, and taken up by a cluster of the same id. */
  forget(cluster: WatchedCluster): void {
    for (const job of this.jobsOn(cluster)) if (job.plan.kind === 'census') job.cancel();
    this.byCluster.get(cluster)?.close();
    this.byCluster.delete(cluster);
  }

  close(): void {
    for (const timer of this.timers) clearInterval(timer);
    for (const cluster of this.byCluster.keys()) this.forget(cluster);
  }
}
