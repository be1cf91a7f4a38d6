import { isUtf8 } from 'node:buffer';
import type { Part } from './compression/output';

const SAMPLE_BYTES = 4096;

/** Drops the last character if a cut left it incomplete. */
export function wholeCharacters(bytes: Buffer): Buffer {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? bytes.subarray(0, -back) : bytes;
  }
  return bytes;
}

export const isText = ({ bytes, truncated }: Part): boolean => isUtf8(truncated ? wholeCharacters(bytes) : bytes);

/** The share of the first bytes that are control characters other than white space. */
export function controlShare(bytes: Buffer): number {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  let count = 0;
  for (const byte of sample) if (byte < 32 && byte !== 9 && byte !== 10 && byte !== 13) count++;
  return count / (sample.length || 1);
}

export const isPlainText = (part: Part): boolean => isText(part) && controlShare(part.bytes) === 0;
