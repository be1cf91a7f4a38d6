/**
 * A key is a run of words between separators. Where words end, and which part of a word is an id, depends on the key
 * alone. So two namespaces are either nested or disjoint, and a namespace names the same keys with or without a scan.
 */

const [COLON, SLASH, UNDERSCORE, DOT, PERCENT] = [0x3a, 0x2f, 0x5f, 0x2e, 0x25];

/** The length of the separator at `at`, or 0. `__` is two separators round an empty word. */
export function separatorAt(source: Uint8Array, at: number, end: number): number {
  const byte = source[at];
  if (byte === COLON || byte === SLASH || byte === UNDERSCORE || byte === DOT) return 1;
  if (byte !== PERCENT || at + 3 > end) return 0;
  return source[at + 1] === 0x33 && ((source[at + 2] as number) | 0x20) === 0x61 ? 3 : 0;
}

export function wordEnd(source: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && separatorAt(source, at, end) === 0) at++;
  return at;
}

/** Where the word that holds `from` starts, in the key that starts at `start`. */
export function wordStart(source: Uint8Array, start: number, from: number): number {
  let at = from;
  while (at > start && separatorAt(source, at - 1, at) === 0) {
    if (at - 3 >= start && separatorAt(source, at - 3, at) === 3) break;
    at--;
  }
  return at;
}

/**
 * Where the level that starts at `from` ends, separator included; -1 if the key has no further level.
 * `_` and `.` also join the words of one name (`user_profile:`), so they count only where nothing stronger follows.
 * A level is never a bare separator, which keeps Django's `:1:` together.
 */
export function levelEnd(source: Uint8Array, from: number, end: number): number {
  let weak = -1;
  for (let at = from + 1; at < end; at++) {
    const length = separatorAt(source, at, end);
    if (length === 0) continue;
    if (source[at] !== UNDERSCORE && source[at] !== DOT) return at + length;
    if (source[at] === UNDERSCORE && at + 1 < end && source[at + 1] === UNDERSCORE) return at + 2;
    if (weak < 0) weak = at + 1;
  }
  return weak;
}
