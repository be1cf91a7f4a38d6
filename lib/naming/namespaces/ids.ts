const [DIGIT, LOWER, UPPER, DASH, PRIVATE, OTHER] = [0, 1, 2, 3, 4, 5];

/** By byte. A control byte marks a binary id, and `@` an address. */
const kinds = Uint8Array.from({ length: 256 }, (_, byte) => {
  const char = String.fromCharCode(byte);
  if (byte < 0x20 || char === '@') return PRIVATE;
  return /\d/.test(char)
    ? DIGIT
    : /[a-z]/.test(char)
      ? LOWER
      : /[A-Z]/.test(char)
        ? UPPER
        : char === '-'
          ? DASH
          : OTHER;
});

const kindAt = (source: Uint8Array, at: number) => kinds[source[at] as number] as number;
const isHexLetter = (byte: number) => (byte | 0x20) <= 0x66;

const LONGEST_NAME = 64;

/** Whether the bytes are a number, a hash, a UUID, an address or a random token. */
function isId(source: Uint8Array, from: number, to: number): boolean {
  const length = to - from;
  if (length > LONGEST_NAME) return true;
  let [digits, letters, capitals, hexLetters, dashes, others, jumps, last] = [0, 0, 0, 0, 0, 0, 0, OTHER];
  for (let at = from; at < to; at++) {
    const kind = kindAt(source, at);
    if (kind === PRIVATE) return true;
    if (kind === DIGIT) digits++;
    else if (kind === DASH) dashes++;
    else if (kind === OTHER) others++;
    else {
      letters++;
      if (kind === UPPER) capitals++;
      if (isHexLetter(source[at] as number)) hexLetters++;
    }
    // A name seldom jumps between digits and letters, or up to a capital; a token does at every other step.
    if (kind !== last && kind <= UPPER && last <= UPPER && !(last === UPPER && kind === LOWER)) jumps++;
    last = kind;
  }
  if (letters === 0) return digits > 0 && digits >= others;
  if (hexLetters === letters && others === 0 && length >= (digits > 0 ? 6 : 8)) return true;
  if (digits === 0) return length >= 10 && jumps >= 2 && capitals * 10 >= length * 3;
  return jumps >= 3 || (length >= 8 && digits * 2 >= length) || (length >= 16 && dashes === 0 && jumps >= 2);
}

/** The brace that closes a Redis hash tag is no part of the id. */
export const idEnd = (source: Uint8Array, wordTo: number): number =>
  source[wordTo - 1] === 0x7d ? wordTo - 1 : wordTo;

/** Where the id in the word `[from, to)` of the key at `start` begins; -1 if it has none. `order1234` keeps its stem. */
export function idStart(source: Uint8Array, start: number, from: number, to: number): number {
  if (from === to) return -1;
  // Django's keys start with an empty prefix and a version.
  if (from === start + 1 && source[start] === 0x3a && to - from <= 2) return -1;
  const first = source[from] === 0x7b ? from + 1 : from;
  const last = idEnd(source, to);
  let [stem, dashedStem, spelled] = [first, -1, false];
  for (; stem < last; stem++) {
    const kind = kindAt(source, stem);
    if (kind === DASH && spelled) dashedStem = stem + 1;
    else if (kind !== LOWER) break;
    else if (!isHexLetter(source[stem] as number)) spelled = true;
  }
  if (stem - first > LONGEST_NAME) return first;
  if (dashedStem > 0 && last - dashedStem >= 3 && isId(source, dashedStem, last)) return dashedStem;
  if (spelled && stem < last) {
    let at = stem;
    while (at < last && kindAt(source, at) === DIGIT) at++;
    // One or two digits are a version or a part of the name: `v2`, `oauth2`, `us-east-1`.
    if (at === last) return last - stem >= 3 ? stem : -1;
  }
  return isId(source, first, last) ? first : -1;
}
