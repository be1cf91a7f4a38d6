import type { Duplicates } from '@/lib/model/insights';
import type { KeyIndex } from '../index/key-index';
import { DELETED, type Segment, SLOT_MASK } from '../index/segment';
import { visitRows } from '../index/visit-rows';

const SAMPLE = 10;

function sameName(a: Segment, slotA: number, b: Segment, slotB: number): boolean {
  if (a.hashes[slotA] !== b.hashes[slotB]) return false;
  const [startA, startB] = [a.starts[slotA] as number, b.starts[slotB] as number];
  const length = (a.starts[slotA + 1] as number) - startA;
  if (length !== (b.starts[slotB + 1] as number) - startB) return false;
  for (let at = 0; at < length; at++) if (a.names[startA + at] !== b.names[startB + at]) return false;
  return true;
}

/** The names that several nodes hold: the mark of clients that disagree on where a key lives. */
export async function findDuplicates(index: KeyIndex): Promise<Duplicates> {
  if (index.nodeIds.length < 2) return { keys: 0, copies: 0, sample: [] };
  // Open addressing. A cell holds the first row with a name, plus one; negated once a copy has been seen.
  const cells = new Int32Array(Math.ceil(index.rows * 1.5) + 1);
  const sample = new Map<number, number[]>();
  let [keys, copies] = [0, 0];
  await visitRows(index, (segment, from, to, firstRow) => {
    for (let slot = from; slot < to; slot++) {
      if ((segment.marks[slot] as number) & DELETED) continue;
      let cell = ((segment.hashes[slot] as number) >>> 1) % cells.length;
      let first = Math.abs(cells[cell] as number) - 1;
      while (first >= 0 && !sameName(segment, slot, index.segmentOf(first), first & SLOT_MASK)) {
        cell = (cell + 1) % cells.length;
        first = Math.abs(cells[cell] as number) - 1;
      }
      if (first < 0) {
        cells[cell] = firstRow + slot + 1;
        continue;
      }
      if ((cells[cell] as number) > 0 && keys++ < SAMPLE) sample.set(first, [first]);
      cells[cell] = -first - 1;
      copies++;
      sample.get(first)?.push(firstRow + slot);
    }
  });
  const described = [...sample].map(([first, rows]) => {
    const { id, name } = index.key(first);
    return { id, name, nodes: rows.map((row) => index.key(row).node).sort() };
  });
  return { keys, copies, sample: described };
}
