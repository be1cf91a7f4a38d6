import type { Alert } from '@/lib/model/alert';
import { type Cluster, Health, type Node } from '@/lib/model/cluster';

export interface RankedNode {
  /** Unique across clusters. */
  key: string;
  cluster: string;
  node: Node;
  /** Its status, or else the worst of its firing alerts. */
  health: Health;
}

/** Something still connecting comes after trouble and before what is known to be well. */
export const troubleOf = (health: Health): number => (health === 'pending' ? 1.5 : Health.options.indexOf(health));

export const worstFirst = <Item extends { health: Health }>(items: Item[]): Item[] =>
  items.toSorted((a, b) => troubleOf(b.health) - troubleOf(a.health));

export function rankedNodes(clusters: Cluster[], firing: Alert[]): RankedNode[] {
  const keysOf = (wanted: Alert['severity']) =>
    new Set(firing.filter(({ severity }) => severity === wanted).map(({ cluster, node }) => `${cluster}/${node}`));
  const [critical, warning] = [keysOf('critical'), keysOf('warning')];
  return clusters.flatMap(({ id, nodes }) =>
    nodes.map((node) => {
      const key = `${id}/${node.id}`;
      const alerted = critical.has(key) ? 'critical' : warning.has(key) ? 'warning' : 'healthy';
      return { key, cluster: id, node, health: node.status === 'up' ? alerted : node.status };
    }),
  );
}
