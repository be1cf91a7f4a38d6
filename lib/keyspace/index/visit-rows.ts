import { pacer } from '@/lib/jobs/pacer';
import type { KeyIndex } from './key-index';
import { SEGMENT_BITS, type Segment } from './segment';

const SLICE_ROWS = 2048;

/** `firstRow` is the row of the segment's slot 0. */
type Visit = (segment: Segment, from: number, to: number, firstRow: number) => void;

/** Visits the rows that the index holds now, deleted ones too, and lets other work run between slices. */
export async function visitRows(index: KeyIndex, visit: Visit): Promise<void> {
  const pause = pacer();
  const held = index.segments.map((segment) => ({ segment, count: segment.count }));
  for (const [number, { segment, count }] of held.entries()) {
    for (let from = 0; from < count; from += SLICE_ROWS) {
      visit(segment, from, Math.min(count, from + SLICE_ROWS), number << SEGMENT_BITS);
      await pause();
    }
  }
}
