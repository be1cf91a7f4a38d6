import { pacer } from '@/lib/jobs/pacer';
import { type KeySort, NEVER_EXPIRES } from '@/lib/model/keys';
import type { KeyIndex } from './key-index';
import { radixSort } from './radix-sort';
import { SLOT_MASK } from './segment';
import { inSlices } from './slices';
import { compareNames, sortNames } from './sort-names';

export type SortColumn = 'name' | 'bytes' | 'ttl' | 'idle';
export const columnOf = (sort: KeySort) => sort.replace('-', '') as SortColumn;

/** Leaves room above it, among the whole numbers that a double holds, for "never" and "unknown". */
const LARGEST = 2 ** 52;
const WORD = 2 ** 32;

/** A figure's place, from 0 to `top + 2`: "never expires" is the longest TTL, and unknown comes last either way. */
function rankOf(figure: number, top: number, descending: boolean): number {
  if (Number.isNaN(figure)) return top + 2;
  const rank = figure === NEVER_EXPIRES ? top + 1 : Math.min(figure, top);
  return descending ? top + 1 - rank : rank;
}

function figuresOf(index: KeyIndex, column: Exclude<SortColumn, 'name'>): (row: number) => number {
  return (row) => index.segmentOf(row)[column][row & SLOT_MASK] as number;
}

/** Sorts in place, in paced slices. `rows` must be in order of arrival, which settles ties. */
export async function sortRows(index: KeyIndex, rows: Uint32Array, sort: KeySort): Promise<void> {
  const [column, descending, pause] = [columnOf(sort), sort.startsWith('-'), pacer()];
  if (column === 'name') {
    await sortNames(index, rows, pause);
    if (descending) rows.reverse();
    return;
  }
  const figureOf = figuresOf(index, column);
  let largest = 0;
  await inSlices(rows.length, pause, (from, to) => {
    let top = largest;
    for (let at = from; at < to; at++) {
      const figure = figureOf(rows[at] as number);
      if (figure > top) top = figure;
    }
    largest = top;
  });
  const top = Math.min(largest, LARGEST);
  const words = new Uint32Array(rows.length);
  for (const unit of top + 2 < WORD ? [1] : [1, WORD]) {
    await inSlices(rows.length, pause, (from, to) => {
      for (let at = from; at < to; at++) words[at] = rankOf(figureOf(rows[at] as number), top, descending) / unit;
    });
    await radixSort(words, rows, pause);
  }
}

function comparerOf(index: KeyIndex, sort: KeySort | undefined): (a: number, b: number) => number {
  if (!sort) return (a, b) => a - b;
  const [column, descending] = [columnOf(sort), sort.startsWith('-')];
  if (column === 'name') return (a, b) => (descending ? compareNames(index, b, a) : compareNames(index, a, b));
  const figureOf = figuresOf(index, column);
  return (a, b) => rankOf(figureOf(a), LARGEST, descending) - rankOf(figureOf(b), LARGEST, descending) || a - b;
}

/** Merges two sorted lists. It gallops through `kept`, so a few new rows cost a few comparisons. */
export async function mergeRows(index: KeyIndex, kept: Uint32Array, added: Uint32Array, sort?: KeySort) {
  if (kept.length === 0 || added.length === 0) return kept.length ? kept : added;
  const compare = comparerOf(index, sort);
  const merged = new Uint32Array(kept.length + added.length);
  let taken = 0;
  await inSlices(added.length, pacer(), (from, to) => {
    for (let at = from; at < to; at++) {
      const row = added[at] as number;
      const precedes = (place: number) => place < kept.length && compare(kept[place] as number, row) < 0;
      let end = taken;
      let step = 1;
      for (; precedes(end + step - 1); step *= 2) end += step;
      for (step >>= 1; step > 0; step >>= 1) if (precedes(end + step - 1)) end += step;
      for (; taken < end; taken++) merged[taken + at] = kept[taken] as number;
      merged[taken + at] = row;
    }
  });
  merged.set(kept.subarray(taken), taken + added.length);
  return merged;
}
