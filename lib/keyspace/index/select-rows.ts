import { pacer } from '@/lib/jobs/pacer';
import { type KeySelection, NEVER_EXPIRES } from '@/lib/model/keys';
import type { Matcher } from '@/lib/naming/matcher';
import type { KeyIndex } from './key-index';
import { DELETED, type Segment, SLOT_MASK } from './segment';
import { inSlices } from './slices';

export interface RowFilter
  extends Pick<
    KeySelection,
    'node' | 'slab' | 'type' | 'minBytes' | 'maxBytes' | 'minTtlSec' | 'maxTtlSec' | 'expires'
  > {
  /** A row must pass them all. */
  matchers?: Matcher[];
}

/** Divides a segment. */
const BLOCK_ROWS = 1024;

/** Each step narrows the first `count` of `slots` in place, and returns how many are left. */
type Step = (segment: Segment, slots: Uint16Array, count: number) => number;

function within(column: 'nodes' | 'slabs' | 'types' | 'bytes' | 'ttl', min: number, max: number, never = false): Step {
  return (segment, slots, count) => {
    const figures = segment[column];
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const figure = figures[slots[at] as number] as number;
      if (figure === NEVER_EXPIRES ? never : figure >= min && figure <= max) slots[kept++] = slots[at] as number;
    }
    return kept;
  };
}

function matching(matcher: Matcher): Step {
  return ({ names, starts }, slots, count) => {
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const slot = slots[at] as number;
      if (matcher.test(names, starts[slot] as number, starts[slot + 1] as number)) slots[kept++] = slot;
    }
    return kept;
  };
}

/** Searches the names as one text, which is several times faster than name by name. */
function containing(needle: Buffer): Step {
  const wanted = needle.toString('latin1');
  return ({ names, starts }, slots, count) => {
    const base = starts[slots[0] as number] as number;
    const text = names.toString('latin1', base, starts[(slots[count - 1] as number) + 1]);
    let kept = 0;
    let hit = -1;
    for (let at = 0; at < count; at++) {
      const slot = slots[at] as number;
      const start = (starts[slot] as number) - base;
      if (hit < start) hit = text.indexOf(wanted, start);
      if (hit < 0) break;
      if (hit + wanted.length <= (starts[slot + 1] as number) - base) slots[kept++] = slot;
    }
    return kept;
  };
}

function stepsOf(index: KeyIndex, filter: RowFilter): Step[] {
  const { node, slab, type, minBytes, maxBytes, minTtlSec, maxTtlSec, expires, matchers = [] } = filter;
  const steps: Step[] = [];
  const equal = (column: 'nodes' | 'slabs' | 'types', code: number) => steps.push(within(column, code, code));
  if (node !== undefined) equal('nodes', index.nodeIds.indexOf(node));
  if (slab !== undefined) equal('slabs', slab || -1);
  if (type !== undefined) equal('types', index.types.indexOf(type));
  if ((minBytes ?? maxBytes) !== undefined) steps.push(within('bytes', minBytes ?? 0, maxBytes ?? Infinity));
  if ((minTtlSec ?? maxTtlSec) !== undefined) {
    const age = index.tick();
    steps.push(within('ttl', minTtlSec ? minTtlSec + age : 0, (maxTtlSec ?? Infinity) + age, maxTtlSec === undefined));
  }
  if (expires) steps.push(expires === 'true' ? within('ttl', 0, Infinity) : within('ttl', Infinity, 0, true));
  for (const matcher of matchers) {
    if (matcher.needle?.length) steps.push(containing(matcher.needle));
    if (!matcher.needleSuffices) steps.push(matching(matcher));
  }
  return steps;
}

function liveSlots({ marks }: Segment, slots: Uint16Array, from: number, to: number): number {
  let count = 0;
  for (let slot = from; slot < to; slot++) if (marks[slot] !== DELETED) slots[count++] = slot;
  return count;
}

function copyRows(rows: Uint32Array, found: number, firstRow: number, slots: Uint16Array, count: number): void {
  for (let at = 0; at < count; at++) rows[found + at] = firstRow + (slots[at] as number);
}

/** The rows of `[from, to)` that pass, in the order of arrival. A row whose figure is unknown passes no bound on it. */
export async function selectRows(index: KeyIndex, filter: RowFilter, from = 0, to = index.rows): Promise<Uint32Array> {
  const pause = pacer();
  const steps = stepsOf(index, filter);
  const slots = new Uint16Array(BLOCK_ROWS);
  // The system backs only the pages that are written to.
  const rows = new Uint32Array(to - from);
  let found = 0;
  for (let row = from; row < to; ) {
    const [segment, slot] = [index.segmentOf(row), row & SLOT_MASK];
    const size = Math.min(to - row, BLOCK_ROWS - (row % BLOCK_ROWS));
    let count = liveSlots(segment, slots, slot, slot + size);
    for (const step of steps) if (count > 0) count = step(segment, slots, count);
    copyRows(rows, found, row - slot, slots, count);
    found += count;
    row += size;
    await pause();
  }
  return found === rows.length ? rows : rows.slice(0, found);
}

/** Leaves `rows` as it is, for whoever is still reading it. */
export async function withoutDeleted(index: KeyIndex, rows: Uint32Array): Promise<Uint32Array> {
  const live = new Uint32Array(rows.length);
  let kept = 0;
  await inSlices(rows.length, pacer(), (from, to) => {
    for (let at = from; at < to; at++) if (!index.isDeleted(rows[at] as number)) live[kept++] = rows[at] as number;
  });
  return live.subarray(0, kept);
}
