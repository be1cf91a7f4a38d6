import type { EngineName } from '@/lib/model/cluster';
import { ratio, sumKnown } from '@/lib/model/metrics';
import { overheadOf, type SizingBasis } from '@/lib/model/sizing';
import { defaultLayout, PAGE_BYTES } from '@/lib/model/slab-layout';
import { isPrimary } from './check';
import { ifKnown, type NodeFacts } from './facts';

/** Of Redis's used_memory, what does not grow with the keys. */
const FIXED_USES = ['used_memory_startup', 'mem_clients_normal', 'mem_replication_backlog', 'used_memory_scripts'];

function holdingsOf(node: NodeFacts) {
  const poll = ifKnown(node.poll);
  if (!poll || poll.metrics.items === null || poll.metrics.usedBytes === null) return null;
  const base = sumKnown(FIXED_USES.map((name) => Number(poll.stats[name]) || 0)) ?? 0;
  const wanted = Math.max(0, poll.metrics.usedBytes - base);
  const inPages = ifKnown(node.slabs)?.map((slab) => (slab.usedChunks * PAGE_BYTES) / (slab.chunksPerPage || 1));
  const expiring = sumKnown(ifKnown(node.databases)?.map((db) => db.expiring) ?? []) ?? 0;
  const stored = node.engine === 'redis' ? wanted : sumKnown(inPages ?? []);
  return { items: poll.metrics.items, base, wanted, stored, expiring };
}

/** The live figures that the calculator starts from. Unless every primary gave them, the count of items is unknown. */
export function sizingBasisOf(engine: EngineName, nodes: NodeFacts[]): SizingBasis {
  const primaries = nodes.filter(isPrimary);
  const held = primaries.flatMap((node) => holdingsOf(node) ?? []);
  const total = (name: keyof (typeof held)[number]) => sumKnown(held.map((node) => node[name]));
  const settings = primaries.map((node) => ifKnown(node.settings)).find(Boolean);
  const layout = {
    factor: Number(settings?.growth_factor) || defaultLayout.factor,
    minBytes: Number(settings?.chunk_size) || defaultLayout.minBytes,
    chunkMaxBytes: Number(settings?.slab_chunk_max) || defaultLayout.chunkMaxBytes,
  };
  const items = total('items');
  const expiringShare = Math.min(1, ratio(total('expiring'), items) ?? 0);
  const kind = { layout: engine === 'memcached' ? layout : null, expiringShare };
  const mean = ratio(total('wanted'), items);
  return {
    ...kind,
    nodes: Math.max(1, primaries.length),
    items: held.length === primaries.length ? items : null,
    itemBytes: mean === null ? null : Math.max(0, Math.round(mean - overheadOf(kind))),
    storedBytes: held.some((node) => node.items > 0 && node.stored === null) ? null : ratio(total('stored'), items),
    baseBytes: Math.max(0, ...held.map(({ base }) => base)),
  };
}
