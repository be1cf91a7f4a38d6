import { type KeySort, NEVER_EXPIRES } from '@/lib/model/keys';
import type { KeyIndex } from './key-index';
import { SLOT_MASK } from './segment';

/** Sorts in place. Unknown figures come last either way, and "never expires" is the longest TTL. */
export async function sortRows(index: KeyIndex, rows: Uint32Array, sort: KeySort): Promise<void> {
  const sign = sort.startsWith('-') ? -1 : 1;
  const column = sort.replace('-', '') as 'name' | 'bytes' | 'ttl' | 'idle';
  if (column === 'name') {
    rows.sort((a, b) => sign * index.name(a).compare(index.name(b)));
    return;
  }
  const rank = (row: number) => {
    const figure = index.segmentOf(row)[column][row & SLOT_MASK] as number;
    if (Number.isNaN(figure)) return Number.MAX_VALUE;
    return sign * (figure === NEVER_EXPIRES ? Number.MAX_SAFE_INTEGER : figure);
  };
  rows.sort((a, b) => rank(a) - rank(b) || a - b);
}
