import { createHash } from 'node:crypto';
import { createXXHash128 } from 'hash-wasm';
import type { GroupCounter } from '@/lib/model/frameworks';

const MAX_GUESSES = 2000;

/**
 * What CakePHP may have hashed, with exactly `changes` counters not as they stand: a number of the application's own
 * is left out, and a group that was cleared since the item was written is one lower, or at its start.
 */
function* statesOf([first, ...rest]: GroupCounter[], changes: number): Generator<string[]> {
  if (!first) {
    if (changes === 0) yield [];
    return;
  }
  if (changes > rest.length + 1) return;
  const { group, value } = first;
  for (const state of statesOf(rest, changes)) yield [group + value, ...state];
  if (changes === 0) return;
  for (const state of statesOf(rest, changes - 1)) {
    yield state;
    for (const earlier of new Set([BigInt(value) - 1n, 1n])) yield [group + earlier, ...state];
  }
}

function* guessesOf(counters: GroupCounter[]): Generator<string> {
  for (const { group, value } of counters) yield group + value;
  for (let changes = 0; changes <= counters.length; changes++) {
    for (const state of statesOf(counters, changes)) if (state.length > 0) yield state.join('_');
  }
}

/** Anyone may put a hash behind a prefix. Only CakePHP's is made of the counters: MD5, or XXH128 from 5.1 on. */
export async function isHashOfCounters(hashes: ReadonlySet<string>, counters: GroupCounter[]): Promise<boolean> {
  if (hashes.size === 0 || counters.length === 0) return false;
  const xxh128 = await createXXHash128();
  let left = MAX_GUESSES;
  for (const guess of guessesOf(counters.toSorted((a, b) => (a.group < b.group ? -1 : 1)))) {
    if (hashes.has(createHash('md5').update(guess).digest('hex'))) return true;
    if (hashes.has(xxh128.init().update(guess).digest())) return true;
    if (--left === 0) break;
  }
  return false;
}
