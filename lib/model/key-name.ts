/** A key is bytes. Its id carries them exactly; its name is for people. */

export function keyIdOf(bytes: Uint8Array): string {
  let binary = '';
  for (const byte of bytes) binary += String.fromCharCode(byte);
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export function keyBytesOf(id: string): Uint8Array {
  return Uint8Array.from(atob(id.replaceAll('-', '+').replaceAll('_', '/')), (char) => char.charCodeAt(0));
}

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
// Controls, and the marks that are invisible or reorder text, which would let one key pass for another.
const hidden = /[\p{Cc}\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/u;

function printable(bytes: Uint8Array): string | null {
  try {
    const text = decoder.decode(bytes);
    return hidden.test(text) ? null : text;
  } catch {
    return null;
  }
}

/** Shows UTF-8 as it is, and control or non-UTF-8 bytes as `\xNN`. */
export function keyNameOf(bytes: Uint8Array): string {
  const whole = printable(bytes);
  if (whole !== null) return whole;
  let name = '';
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at] ?? 0;
    const length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1;
    const char = printable(bytes.subarray(at, at + length));
    name += char ?? `\\x${lead.toString(16).padStart(2, '0')}`;
    at += char === null ? 1 : length;
  }
  return name;
}

/** In bytes. Redis allows a name of 512 MB. */
export const LONGEST_WHOLE_NAME = 1024;
const [HEAD_BYTES, TAIL_BYTES] = [120, 40];

/** As `keyNameOf`, but of a long name only the two ends, where such keys tend to differ, and its length. */
export function clippedNameOf(bytes: Uint8Array): string {
  if (bytes.length <= LONGEST_WHOLE_NAME) return keyNameOf(bytes);
  const characterAt = (at: number) => [at, at - 1, at - 2, at - 3].find((to) => (bytes[to] ?? 0) >> 6 !== 2) ?? at;
  const head = keyNameOf(bytes.subarray(0, characterAt(HEAD_BYTES)));
  const tail = keyNameOf(bytes.subarray(characterAt(bytes.length - TAIL_BYTES)));
  return `${head}…(${bytes.length.toLocaleString('en-US')} bytes in all)…${tail}`;
}
