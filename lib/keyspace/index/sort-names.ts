import type { KeyIndex } from './key-index';
import { radixSort } from './radix-sort';
import { SLOT_MASK } from './segment';
import { inSlices, type Pause } from './slices';

/** Below this, comparing is cheaper than another radix pass. */
const FEW_ROWS = 256;
const WORD_BYTES = 3;
const GOES_ON = WORD_BYTES + 1;

/** Byte order, then order of arrival. The first `depth` bytes are known to be the same. */
export function compareNames(index: KeyIndex, a: number, b: number, depth = 0): number {
  const left = index.segmentOf(a);
  const right = index.segmentOf(b);
  const leftEnd = left.starts[(a & SLOT_MASK) + 1] as number;
  const rightEnd = right.starts[(b & SLOT_MASK) + 1] as number;
  let l = (left.starts[a & SLOT_MASK] as number) + depth;
  let r = (right.starts[b & SLOT_MASK] as number) + depth;
  for (; l < leftEnd && r < rightEnd; l++, r++) {
    const difference = (left.names[l] as number) - (right.names[r] as number);
    if (difference) return difference;
  }
  return leftEnd - l - (rightEnd - r) || a - b;
}

/** Three bytes of each name, then how many it has left, so that `a` comes before `a\0`. */
function readWords(index: KeyIndex, rows: Uint32Array, words: Uint32Array, depth: number, from: number, to: number) {
  for (let at = from; at < to; at++) {
    const row = rows[at] as number;
    const { names, starts } = index.segmentOf(row);
    const start = (starts[row & SLOT_MASK] as number) + depth;
    const left = (starts[(row & SLOT_MASK) + 1] as number) - start;
    let word = 0;
    for (let byte = 0; byte < WORD_BYTES; byte++)
      word = (word << 8) | (byte < left ? (names[start + byte] as number) : 0);
    words[at] = (word << 8) | Math.min(left, GOES_ON);
  }
}

/** Sorts by the first bytes, then each group that shares them by the next. `rows` must be in order of arrival. */
export async function sortNames(index: KeyIndex, allRows: Uint32Array, pause: Pause): Promise<void> {
  const allWords = new Uint32Array(allRows.length);
  const groups = [{ rows: allRows, words: allWords, depth: 0 }];
  for (let group = groups.pop(); group; group = groups.pop()) {
    const { rows, words, depth } = group;
    await inSlices(rows.length, pause, (from, to) => readWords(index, rows, words, depth, from, to));
    await radixSort(words, rows, pause);

    const deeper = depth + WORD_BYTES;
    const compare = (a: number, b: number) => compareNames(index, a, b, deeper);
    let first = 0;
    await inSlices(rows.length, pause, (from, to) => {
      for (let end = from + 1; end <= to; end++) {
        const word = words[first] as number;
        if (end < rows.length && words[end] === word) continue;
        if (end - first > 1 && (word & 0xff) === GOES_ON) {
          const tied = rows.subarray(first, end);
          if (tied.length < FEW_ROWS) tied.sort(compare);
          else groups.push({ rows: tied, words: words.subarray(first, end), depth: deeper });
        }
        first = end;
      }
    });
  }
}
