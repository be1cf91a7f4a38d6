import { pacer } from '@/lib/jobs/pacer';
import type { Matcher } from '../matcher';
import type { KeyIndex } from './key-index';
import { DELETED, SEGMENT_BITS } from './segment';

export interface RowFilter {
  matcher?: Matcher;
  node?: string;
  slab?: number;
}

/** The rows that pass, in the order of arrival. */
export async function selectRows(index: KeyIndex, { matcher, node, slab }: RowFilter): Promise<Uint32Array> {
  const pause = pacer();
  const counts = index.segments.map(({ count }) => count);
  const rows = new Uint32Array(index.rows);
  const wantedNode = node === undefined ? undefined : index.nodeIds.indexOf(node);
  let found = 0;
  for (const [number, count] of counts.entries()) {
    const { names, starts, nodes, slabs, marks } = index.segmentOf(number << SEGMENT_BITS);
    for (let slot = 0; slot < count; slot++) {
      if (marks[slot] === DELETED) continue;
      if (wantedNode !== undefined && nodes[slot] !== wantedNode) continue;
      if (slab !== undefined && slabs[slot] !== slab) continue;
      if (matcher && !matcher.test(names, starts[slot] as number, starts[slot + 1] as number)) continue;
      rows[found++] = (number << SEGMENT_BITS) + slot;
    }
    await pause();
  }
  return rows.subarray(0, found);
}
