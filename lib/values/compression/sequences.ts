import { isFault } from '@/lib/model/fault';
import { ByteReader } from '../byte-reader';
import type { Output, Part } from './output';

/** Runs `step` until the input ends or the output is full. Truncated input may end in the middle of a step. */
export function readSequences({ bytes, truncated }: Part, output: Output, step: (reader: ByteReader) => void): void {
  const reader = new ByteReader(bytes);
  try {
    while (reader.left > 0 && !output.overflowed) step(reader);
  } catch (error) {
    if (!(truncated && reader.left <= 0 && isFault(error))) throw error;
  }
}

/** Copies what there is of a literal run, even when it ends early. */
export function copyLiterals(reader: ByteReader, output: Output, length: number): void {
  const there = reader.take(Math.min(length, reader.left));
  output.append(there);
  if (there.length < length) reader.fail('It ends early');
}

/** The rest of a length: bytes added up until one is not 255. */
export function longLength(reader: ByteReader): number {
  for (let length = 0; ; ) {
    const byte = reader.byte();
    length += byte;
    if (byte !== 255) return length;
  }
}

/** Stops at the end of the input, so that a cut inside the field is recognised. */
export function readField(reader: ByteReader, length: number): Buffer {
  const bytes = reader.take(Math.min(length, reader.left));
  return bytes.length === length ? bytes : reader.fail('It ends early');
}

/** Seven bits a byte, lowest first. */
export function readVarint(reader: ByteReader): number {
  let value = 0;
  for (let shift = 0; shift < 49; shift += 7) {
    const byte = reader.byte();
    value += (byte & 0x7f) * 2 ** shift;
    if (byte < 0x80) return value;
  }
  return reader.fail('A length is too long');
}
