// By hand: snappyjs and hysnappy allocate what a header claims, give nothing for a cut value, and read no frames.
import { undecodable } from '../budget';
import type { ByteReader } from '../byte-reader';
import { type Inflater, Output, type Part } from './output';
import { copyLiterals, readField, readSequences, readVarint } from './sequences';

const STREAM_IDENTIFIER = '\xff\x06\0\0sNaPpY';
const [LITERAL, SHORT_COPY, COPY] = [0, 1, 2];
const [COMPRESSED, STORED, FIRST_SKIPPABLE] = [0, 1, 0x80];
const CHECKSUM_BYTES = 4;

const littleEndian = (reader: ByteReader, width: number) => readField(reader, width).readUIntLE(0, width);

function readBlock(block: Part, output: Output): void {
  const start = output.length;
  let length = Infinity;
  readSequences(block, output, (reader) => {
    if (reader.at === 0) {
      length = readVarint(reader);
      return;
    }
    const tag = reader.byte();
    const [kind, size] = [tag & 3, tag >> 2];
    if (kind === LITERAL) {
      copyLiterals(reader, output, 1 + (size < 60 ? size : littleEndian(reader, size - 59)));
      return;
    }
    const short = kind === SHORT_COPY;
    const distance = short ? (size >> 3) * 256 + reader.byte() : littleEndian(reader, kind === COPY ? 2 : 4);
    output.repeat(distance, short ? 4 + (size & 7) : 1 + size, start);
  });
  const made = output.length - start;
  if (block.truncated || output.overflowed ? made > length : made !== length) {
    throw undecodable('Its size is not the one in its header.');
  }
}

/** A length of up to 32 bits, then a literal run, as there is nothing yet to copy. */
export function startsSnappyBlock(bytes: Buffer): boolean {
  const last = bytes.subarray(0, 5).findIndex((byte) => byte < 0x80);
  return last >= 0 && bytes[last] !== 0 && ((bytes[last + 1] ?? COPY) & 3) === LITERAL;
}

export const inflateSnappyBlock: Inflater = (input, limit) => {
  const output = new Output(limit);
  readBlock(input, output);
  return output.part(input.truncated);
};

export const startsSnappyFrames = (bytes: Buffer): boolean =>
  bytes.toString('latin1', 0, STREAM_IDENTIFIER.length) === STREAM_IDENTIFIER;

export const inflateSnappyFrames: Inflater = (input, limit) => {
  const output = new Output(limit);
  readSequences(input, output, (reader) => {
    const [type, size] = [reader.byte(), littleEndian(reader, 3)];
    if (type >= FIRST_SKIPPABLE) {
      readField(reader, size);
      return;
    }
    if (type !== COMPRESSED && type !== STORED) reader.fail('A chunk is of an unknown type');
    readField(reader, CHECKSUM_BYTES);
    const bytes = reader.take(Math.min(size - CHECKSUM_BYTES, reader.left));
    const truncated = bytes.length < size - CHECKSUM_BYTES;
    if (type === STORED) output.append(bytes);
    else readBlock({ bytes, truncated }, output);
    if (truncated) reader.fail('It ends early');
  });
  return output.part(input.truncated);
};
