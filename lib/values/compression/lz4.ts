import { type Inflater, Output, type Part } from './output';
import { copyLiterals, longLength, readField, readSequences } from './sequences';

const FRAME_MAGIC = '\x04\x22\x4d\x18';
const [DICTIONARY, CONTENT_CHECKSUM, CONTENT_SIZE, BLOCK_CHECKSUM] = [1, 4, 8, 16];
const STORED_BLOCK = 2 ** 31;

function readBlock(block: Part, output: Output): void {
  readSequences(block, output, (reader) => {
    const lengthOf = (nibble: number) => (nibble === 15 ? 15 + longLength(reader) : nibble);
    const token = reader.byte();
    copyLiterals(reader, output, lengthOf(token >> 4));
    if (reader.left > 0) output.repeat(reader.byte() + reader.byte() * 256, lengthOf(token & 15) + 4);
  });
}

export const inflateLz4Block: Inflater = (input, limit) => {
  const output = new Output(limit);
  readBlock(input, output);
  return output.part(input.truncated);
};

export const startsLz4Frame = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === FRAME_MAGIC;

export const inflateLz4Frames: Inflater = (input, limit) => {
  const output = new Output(limit);
  readSequences(input, output, (reader) => {
    reader.expect(FRAME_MAGIC);
    const options = reader.byte();
    if (options >> 6 !== 1 || options & DICTIONARY) reader.fail('An unknown version or a dictionary');
    readField(reader, options & CONTENT_SIZE ? 10 : 2);
    while (!output.overflowed) {
      const header = readField(reader, 4).readUInt32LE();
      if (header === 0) break;
      const size = header % STORED_BLOCK;
      const bytes = reader.take(Math.min(size, reader.left));
      if (header >= STORED_BLOCK) output.append(bytes);
      else readBlock({ bytes, truncated: bytes.length < size }, output);
      if (options & BLOCK_CHECKSUM) readField(reader, 4);
    }
    if (options & CONTENT_CHECKSUM) readField(reader, 4);
  });
  return output.part(input.truncated);
};

/** phpredis puts a CRC-8 of the 4-byte length before it. */
export function startsPhpredisLz4(bytes: Buffer): boolean {
  let crc = 0xff;
  for (const byte of bytes.subarray(1, 5)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 0x31 : 0)) & 0xff;
  }
  return bytes.length > 5 && crc === bytes[0];
}
