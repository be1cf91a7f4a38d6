import { inSlices, type Pause } from './slices';

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** Sorts `words`, and `rows` along with them, in place. It is stable, and skips the bits that all words share. */
export async function radixSort(words: Uint32Array, rows: Uint32Array, pause: Pause): Promise<void> {
  const { length } = words;
  let varying = 0;
  await inSlices(length, pause, (from, to) => {
    varying |= varyingBits(words, from, to);
  });
  if (varying === 0) return;

  let source: Pairs = { words, rows };
  let target: Pairs = { words: new Uint32Array(length), rows: new Uint32Array(length) };
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    while (shift < 32 && !((varying >>> shift) & 1)) shift++;
    if (shift === 32) break;
    const places = new Uint32Array(DIGIT_MASK + 2);
    await inSlices(length, pause, (from, to) => countDigits(source.words, places, shift, from, to));
    for (let digit = 1; digit <= DIGIT_MASK; digit++) {
      places[digit] = (places[digit] as number) + (places[digit - 1] as number);
    }
    await inSlices(length, pause, (from, to) => scatter(source, target, places, shift, from, to));
    [source, target] = [target, source];
  }
  if (source.rows === rows) return;
  await inSlices(length, pause, (from, to) => {
    words.set(source.words.subarray(from, to), from);
    rows.set(source.rows.subarray(from, to), from);
  });
}

interface Pairs {
  words: Uint32Array;
  rows: Uint32Array;
}

function varyingBits(words: Uint32Array, from: number, to: number): number {
  const first = words[0] as number;
  let bits = 0;
  for (let at = from; at < to; at++) bits |= (words[at] as number) ^ first;
  return bits;
}

function countDigits(words: Uint32Array, places: Uint32Array, shift: number, from: number, to: number): void {
  for (let at = from; at < to; at++) {
    const next = (((words[at] as number) >>> shift) & DIGIT_MASK) + 1;
    places[next] = (places[next] as number) + 1;
  }
}

function scatter(source: Pairs, target: Pairs, places: Uint32Array, shift: number, from: number, to: number): void {
  const { words, rows } = source;
  for (let at = from; at < to; at++) {
    const word = words[at] as number;
    const digit = (word >>> shift) & DIGIT_MASK;
    const place = places[digit] as number;
    places[digit] = place + 1;
    target.words[place] = word;
    target.rows[place] = rows[at] as number;
  }
}
