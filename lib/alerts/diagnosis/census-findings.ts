import { DAY } from '@/lib/history/tiers';
import type { CensusNamespace, NamespaceGrowth } from '@/lib/model/census';
import type { EvictionEffect } from '@/lib/model/eviction-effect';
import { type Figure, ratio, sumKnown } from '@/lib/model/metrics';

const MOST_NAMED = 5;
const GROWTH_LIFE_MS = 3000;
const SMALLEST_SHARE = 0.02;

export interface CensusSource {
  effectOn(cluster: string, node: string): EvictionEffect | null;
  effectsIn(cluster: string): EvictionEffect[];
  growth(cluster: string, since: number): NamespaceGrowth[];
  namespacesOn(cluster: string, node: string): CensusNamespace[];
}

/** What the census adds to a node's diagnosis. Without one, it adds nothing. */
export class CensusFindings {
  /** By cluster. Growth is read from the disk, and every node that fires asks for it. */
  private readonly grown = new Map<string, { at: number; growth: NamespaceGrowth[] }>();

  constructor(private readonly source?: CensusSource) {}

  /** null also when it saw no victim, which says nothing of evictions that have begun since. */
  effectOn(cluster: string, node: string): EvictionEffect | null {
    const effect = this.source?.effectOn(cluster, node);
    return effect?.sampledVictims ? effect : null;
  }

  /** The worst cost among the nodes that are read and evict, which stands in for a node that is not read. */
  peersCostFor(cluster: string, node: string): Figure {
    if (!this.source || this.source.effectOn(cluster, node)) return null;
    const evicting = this.source.effectsIn(cluster).filter(({ sampledVictims }) => sampledVictims > 0);
    const costs = evicting.map(({ hitRatioCost, mostCost }) => hitRatioCost ?? mostCost ?? 1);
    return costs.length ? Math.max(...costs) : null;
  }

  /** The share of the node's data that has no TTL, and the namespaces that hold most of that. */
  neverExpiringOn(cluster: string, node: string) {
    const all = this.source?.namespacesOn(cluster, node) ?? [];
    const total = sumKnown(all.map(({ neverExpiringBytes }) => neverExpiringBytes));
    const namespaces = all
      .map(({ namespace, neverExpiringBytes: bytes }) => ({ namespace, bytes }))
      .filter(({ namespace, bytes }) => namespace !== '' && (ratio(bytes, total) ?? 0) >= SMALLEST_SHARE)
      .sort((a, b) => b.bytes - a.bytes);
    return {
      share: ratio(total, sumKnown(all.map(({ bytes }) => bytes))),
      namespaces: namespaces.slice(0, MOST_NAMED),
    };
  }

  growthOf(cluster: string): NamespaceGrowth[] {
    const at = performance.now();
    const known = this.grown.get(cluster);
    if (known && at - known.at < GROWTH_LIFE_MS) return known.growth;
    const growth = this.source?.growth(cluster, Date.now() - DAY).slice(0, MOST_NAMED) ?? [];
    this.grown.set(cluster, { at, growth });
    return growth;
  }
}
