import type { Node } from '@/lib/model/cluster';
import { namesOfDatabases } from '@/lib/model/flush';
import type { Database } from '@/lib/model/memory';
import { sumKnown } from '@/lib/model/metrics';
import { countOf, formatDuration } from '@/lib/model/units';

export interface FlushPlan {
  nodes: Node[];
  /** Whether `nodes` is every primary. */
  whole: boolean;
  database: Database | undefined;
  /** All that the cluster has. */
  databases: Database[];
  delaySec: number;
}

/** Says what a flush destroys. A count is given only when it is known for all that is flushed. */
export function describeLoss({ nodes, whole, database, databases, delaySec }: FlushPlan): string {
  const items = nodes.map((node) => (node.status === 'up' ? (node.metrics?.items ?? null) : null));
  const count = database ? (whole ? database.keys : null) : items.includes(null) ? null : sumKnown(items);
  const where = nodes.length === 1 ? nodes[0]?.address : `${whole ? 'all ' : ''}${nodes.length} nodes`;
  const names = database ? `database ${database.db}` : namesOfDatabases(databases);
  return [
    `Every key${names ? ` in ${names}` : ''} on ${where} will be lost`,
    delaySec > 0 ? ` in ${formatDuration(delaySec)}, with those written until then` : '',
    count === null ? '.' : `: about ${countOf(count, 'key')} now.`,
  ].join('');
}
