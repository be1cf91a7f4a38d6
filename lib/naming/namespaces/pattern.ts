import { keyNameOf } from '@/lib/model/key-name';
import { idEnd, idStart } from './ids';
import { separatorAt, wordEnd, wordStart } from './words';

/** A pattern is a run of bytes and of this, which stands for an id. */
export const ID = 256;
const PLACEHOLDER = '<id>';

/** Everything is literal but `<id>` and `\xNN`. */
export function parseNamespace(namespace: string): Uint16Array {
  const parts = namespace.split(/(<id>|\\x[0-9a-f]{2})/);
  return Uint16Array.from(
    parts.flatMap((part, position) => {
      if (position % 2 === 0) return [...Buffer.from(part)];
      return part === PLACEHOLDER ? ID : Number.parseInt(part.slice(2), 16);
    }),
  );
}

function formatLiteral(bytes: Uint16Array): string {
  const escaped = Buffer.from(bytes)
    .toString('latin1')
    .replace(/\\(?=x[0-9a-f]{2})|<(?=id>)/g, (char) => `\\x${char.charCodeAt(0).toString(16)}`);
  return keyNameOf(Buffer.from(escaped, 'latin1'));
}

export function formatNamespace(pattern: Uint16Array): string {
  const literals: string[] = [];
  let from = 0;
  for (let at = pattern.indexOf(ID); at >= 0; at = pattern.indexOf(ID, from)) {
    literals.push(formatLiteral(pattern.subarray(from, at)));
    from = at + 1;
  }
  return [...literals, formatLiteral(pattern.subarray(from))].join(PLACEHOLDER);
}

/** Where the pattern ends in the key `source[start..end)`; -1 if the key is not in that namespace. */
export function matchEnd(pattern: Uint16Array, source: Uint8Array, start: number, end: number): number {
  let at = start;
  for (let step = 0; step < pattern.length; step++) {
    if (at >= end) return -1;
    if (pattern[step] !== ID) {
      if (source[at++] !== pattern[step]) return -1;
      continue;
    }
    const to = wordEnd(source, at, end);
    if (idStart(source, start, wordStart(source, start, at), to) !== at) return -1;
    at = idEnd(source, to);
  }
  return at;
}

/** Writes the pattern of the key's bytes `[from, to)` as far as `into` has room, and returns its whole length. */
export function foldInto(into: Uint16Array, source: Uint8Array, start: number, from: number, to: number): number {
  let length = 0;
  for (let word = wordStart(source, start, from); word < to; ) {
    const stop = wordEnd(source, word, to);
    const next = stop < to ? stop + separatorAt(source, stop, to) : to;
    const id = idStart(source, start, word, stop);
    let at = Math.max(word, from);
    if (id >= from) {
      while (at < id) into[length++] = source[at++] as number;
      into[length++] = ID;
      at = idEnd(source, stop);
    }
    while (at < next) into[length++] = source[at++] as number;
    word = next;
  }
  return length;
}
