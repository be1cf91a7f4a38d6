import type { Diagnosis, EvictionEvents } from '@/lib/model/diagnosis';
import { breakBetween } from '@/lib/monitor/rates';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { NodeSample, WatchedNode } from '@/lib/monitor/watched-node';
import { diagnoseEvictions } from './diagnose';
import { EvictionRecord } from './eviction-record';
import { headlineOf, wordsFor } from './wording';

const MAX_VICTIMS = 8;
/** The watch opens after the first eviction, and memcached's logger may sleep for a second before it names one. */
const GATHERING_SEC = 3;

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
}

/** Gathers evidence on the nodes that evict. A node that does not is asked nothing. */
export class Diagnoses {
  private clusters: WatchedCluster[] = [];
  private readonly followed = new Map<WatchedNode, Followed>();
  private closed = false;

  /** Call it after each poll round. It neither throws nor waits. */
  follow(clusters: WatchedCluster[]): void {
    if (this.closed) return;
    this.clusters = clusters;
    const retired = new Set(this.followed.keys());
    for (const { nodes, pollMs } of clusters) {
      for (const node of nodes) {
        retired.delete(node);
        this.followNode(node, pollMs);
      }
    }
    for (const node of retired) {
      this.followed.get(node)?.record?.close();
      this.followed.delete(node);
    }
  }

  /** null when the node is down or evicted nothing in the window. */
  explain(cluster: string, node: string, windowMs: number): Explanation | null {
    const watched = this.clusters.find(({ id }) => id === cluster)?.nodes.find(({ id }) => id === node);
    const window = watched && this.followed.get(watched)?.record?.over(windowMs);
    if (!window) return null;
    const finding = diagnoseEvictions(window.changes);
    const words = wordsFor(finding);
    const { cause, evidence, recentlyUsed } = finding;
    const victims = [...window.victims.namespaces]
      .slice(0, MAX_VICTIMS)
      .map(([namespace, weight]) => ({ namespace, share: weight / window.victims.weight }));
    const awaitsVictims = window.sample.size === 0 && !window.sample.canEnable;
    return {
      diagnosis: { cause, ...words, victims, evidence, sample: window.sample },
      summary: `${headlineOf(finding)} ${words.explanation}`,
      recentlyUsed,
      gathering: window.changes.windowSec < GATHERING_SEC && (cause === 'unknown' || awaitsVictims),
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

  private followNode(node: WatchedNode, pollMs: number): void {
    const followed = this.followed.get(node) ?? { sample: null, record: null };
    this.followed.set(node, followed);
    const [before, after] = [followed.sample, node.current];
    if (!after || after === before) return;
    followed.sample = after;
    if (!before || !after.hasRates || breakBetween(before.reading, after.reading)) {
      followed.record?.cut();
      return;
    }
    if (after.metrics.evictionsPerSec) followed.record ??= new EvictionRecord(node, pollMs);
    followed.record?.add(before, after);
  }
}
