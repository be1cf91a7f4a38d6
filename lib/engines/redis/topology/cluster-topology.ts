import { addressOf, type Endpoint } from '@/lib/engines/endpoint';
import type { Member, Topology } from '@/lib/engines/topology';
import type { NodeRole } from '@/lib/model/cluster';
import type { ClusterNode } from './cluster-nodes';
import { SLOTS, slotOf } from './slot';

export const REDIS_CLUSTER = 'Redis Cluster';

/** A node, and where Cachescope reaches it. */
export type PlacedNode = ClusterNode & { endpoint: Endpoint };

const hasFailed = ({ flags }: ClusterNode) => flags.includes('fail');
export const isServing = (node: ClusterNode): boolean => node.slots.length > 0 && !hasFailed(node);

/** A failed primary whose slots were taken over keeps its flag, but has no keys to offer and returns as a replica. */
const roleOf = (node: ClusterNode): NodeRole =>
  node.flags.includes('master') && (node.slots.length > 0 || !hasFailed(node)) ? 'primary' : 'replica';

function gapOf(nodes: PlacedNode[], owners: (PlacedNode | undefined)[]): string | undefined {
  const unserved = owners.filter((owner) => !owner || hasFailed(owner)).length;
  if (unserved === 0) return undefined;
  const causes = nodes
    .filter((node) => node.slots.length > 0 && hasFailed(node))
    .map(({ endpoint }) => `${addressOf(endpoint)} has failed and no replica has taken over.`);
  if (owners.includes(undefined)) causes.push('Assign the slots that have no node with redis-cli --cluster fix.');
  return `No node serves ${unserved} of the ${SLOTS} slots. ${causes.join(' ')}`;
}

export function clusterTopology(placed: PlacedNode[]): Topology {
  // Servers list nodes in no fixed order. Of two at one address, the one with slots is kept.
  const byAddress = new Map(
    placed.toSorted((a, b) => a.slots.length - b.slots.length).map((node) => [addressOf(node.endpoint), node]),
  );
  const nodes = [...byAddress].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true })).map(([, node]) => node);
  const owners = new Array<PlacedNode | undefined>(SLOTS).fill(undefined);
  for (const node of nodes) for (const [first, last] of node.slots) owners.fill(node, first, last + 1);
  return {
    source: REDIS_CLUSTER,
    members: nodes.map((node): Member => ({ endpoint: node.endpoint, role: roleOf(node) })),
    gap: gapOf(nodes, owners),
    sharded: true,
    layout: nodes.flatMap(({ id, slots }) => (slots.length ? `${id} ${slots.join(' ')}` : [])).join('\n'),
    locate(key) {
      const owner = owners[slotOf(key)];
      return owner ? [owner.endpoint] : [];
    },
    memberNamed: (name) =>
      nodes.find(({ ip, hostname, port }) => name === `${ip}:${port}` || name === `${hostname}:${port}`)?.endpoint,
  };
}
