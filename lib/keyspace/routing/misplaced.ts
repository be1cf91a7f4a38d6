import type { MisplacedQuery, MisplacedReply } from '@/lib/model/routing';
import type { Homes } from './homes';
import type { PoolServer } from './pool';

export async function listMisplaced(homes: Homes, { offset, limit }: MisplacedQuery) {
  const { index, pool, scheme } = homes;
  const nodes = index.nodeIds.map((id) => ({ id, keys: 0, misplaced: 0 }));
  const keys: MisplacedReply['keys'] = [];
  let [checked, total] = [0, 0];
  await homes.visit((segment, slot, row, position, placed) => {
    const node = nodes[segment.nodes[slot] as number] as MisplacedReply['nodes'][number];
    checked++;
    node.keys++;
    if (placed) return;
    node.misplaced++;
    if (total++ < offset || keys.length >= limit) return;
    const home = (pool[position] as PoolServer).node;
    keys.push({ ...index.key(row), home, alsoAtHome: index.rowOf(index.name(row), home) >= 0 });
  });
  return { scheme, checked, total, nodes, keys };
}
