import type { History } from '@/lib/history/history';
import type { Diagnosis, EvictionEvents } from '@/lib/model/diagnosis';
import type { EvictionVerdict } from '@/lib/model/eviction-verdict';
import { breakBetween } from '@/lib/monitor/rates';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { NodeSample, WatchedNode } from '@/lib/monitor/watched-node';
import { CensusFindings, type CensusSource } from './census-findings';
import { diagnoseEvictions } from './diagnose';
import { EvictionRecord } from './eviction-record';
import { verdictOf } from './verdict';
import { headlineOf, wordsFor } from './wording';

const MAX_VICTIMS = 8;
/** The watch opens after the first eviction, and memcached's logger may sleep for a second before it names one. */
const GATHERING_SEC = 3;
const VERDICT_WINDOW_MS = 60_000;

export interface Explanation {
  diagnosis: Diagnosis;
  /** Follows the node's name. Like the advice, it holds no key or namespace. */
  summary: string;
  recentlyUsed: boolean;
  /** The evictions have only just begun, and the next polls may bring the cause or the victims. */
  gathering?: boolean;
}

interface Followed {
  sample: NodeSample | null;
  record: EvictionRecord | null;
  judged?: { sample: NodeSample | null; verdict: EvictionVerdict | null };
}

/** What is known of a node beyond its own figures. */
export interface DiagnosisSources {
  history?: Pick<History, 'read'>;
  censuses?: CensusSource;
}

/** Gathers evidence on the nodes that evict. A node that does not is asked nothing. */
export class Diagnoses {
  private clusters: WatchedCluster[] = [];
  private readonly followed = new Map<WatchedNode, Followed>();
  private readonly census: CensusFindings;
  private closed = false;

  constructor(private readonly sources: DiagnosisSources = {}) {
    this.census = new CensusFindings(sources.censuses);
  }

  /** Call it after each poll round. It neither throws nor waits. */
  follow(clusters: WatchedCluster[]): void {
    if (this.closed) return;
    this.clusters = clusters;
    const retired = new Set(this.followed.keys());
    for (const cluster of clusters) {
      for (const node of cluster.nodes) {
        retired.delete(node);
        this.followNode(cluster, node);
      }
    }
    for (const node of retired) {
      this.followed.get(node)?.record?.close();
      this.followed.delete(node);
    }
  }

  /** On the last minute's evictions; null when the node is down or had none. */
  verdict(cluster: string, node: string): EvictionVerdict | null {
    const followed = this.find(cluster, node);
    if (!followed?.record) return null;
    if (followed.judged?.sample !== followed.sample) {
      const examined = this.examine(cluster, node, VERDICT_WINDOW_MS);
      const verdict = examined && verdictOf(examined.finding, examined.usualPerSec, followed.judged?.verdict?.kind);
      followed.judged = { sample: followed.sample, verdict };
    }
    return followed.judged.verdict;
  }

  verdictsOn({ id, nodes }: WatchedCluster): (EvictionVerdict & { node: string })[] {
    return nodes.flatMap(({ id: node }) => {
      const verdict = this.verdict(id, node);
      return verdict ? { node, ...verdict } : [];
    });
  }

  /** null when the node is down or evicted nothing in the window. */
  explain(cluster: string, node: string, windowMs: number): Explanation | null {
    const examined = this.examine(cluster, node, windowMs);
    if (!examined) return null;
    const { window, finding, effect, neverExpiring, usualPerSec } = examined;
    const words = wordsFor(finding);
    const { cause, evidence, recentlyUsed } = finding;
    const counted = window.sample.size === 0 ? effect : null;
    const victims =
      counted?.victims.filter(({ namespace }) => namespace !== '') ??
      Array.from(window.victims.namespaces, ([namespace, weight]) => ({
        namespace,
        share: weight / window.victims.weight,
      }));
    const awaitsVictims = window.sample.size === 0 && !window.sample.canEnable;
    const awaitsClient = evidence.clientBuffers?.client === null;
    return {
      diagnosis: {
        cause,
        ...words,
        victims: victims.slice(0, MAX_VICTIMS),
        growth: this.census.growthOf(cluster),
        neverExpiring: cause === 'no-expiry' ? neverExpiring?.namespaces : undefined,
        verdict: this.verdict(cluster, node) ?? verdictOf(finding, usualPerSec),
        evidence,
        sample: { ...window.sample, fromCensus: counted?.sampledVictims },
      },
      summary: `${headlineOf(finding)} ${words.explanation}`,
      recentlyUsed,
      gathering: window.changes.windowSec < GATHERING_SEC && (cause === 'unknown' || awaitsVictims || awaitsClient),
    };
  }

  /** Has the node name its victims, and listens from its next eviction on. */
  async enableEvents(node: WatchedNode): Promise<EvictionEvents> {
    const events = await node.cache.enableEvictionEvents();
    node.shared.forget();
    this.followed.get(node)?.record?.watch.forgetRefusal();
    return events;
  }

  close(): void {
    this.follow([]);
    this.closed = true;
  }

  private find(cluster: string, node: string): Followed | undefined {
    const watched = this.clusters.find(({ id }) => id === cluster)?.nodes.find(({ id }) => id === node);
    return watched && this.followed.get(watched);
  }

  private examine(cluster: string, node: string, windowMs: number) {
    const { record, sample } = this.find(cluster, node) ?? {};
    const window = record?.over(windowMs);
    if (!record || !sample || !window) return null;
    const { changes } = window;
    const effect = this.census.effectOn(cluster, node);
    const neverExpiring = changes.policy?.startsWith('volatile-') ? this.census.neverExpiringOn(cluster, node) : null;
    const peersCost = this.census.peersCostFor(cluster, node);
    const finding = diagnoseEvictions(changes, { effect, neverExpiringShare: neverExpiring?.share, peersCost });
    return { window, finding, effect, neverExpiring, usualPerSec: record.usual.before(changes, sample.reading) };
  }

  private followNode({ id: cluster, pollMs }: WatchedCluster, node: WatchedNode): void {
    const followed = this.followed.get(node) ?? { sample: null, record: null };
    this.followed.set(node, followed);
    const [before, after] = [followed.sample, node.current];
    if (!after || after === before) return;
    followed.sample = after;
    if (!before || !after.hasRates || breakBetween(before.reading, after.reading)) {
      followed.record?.cut();
      return;
    }
    if (after.metrics.evictionsPerSec) {
      followed.record ??= new EvictionRecord(node, pollMs, (range) =>
        this.sources.history?.read({ ...range, cluster, node: node.id }),
      );
    }
    followed.record?.add(before, after);
  }
}
