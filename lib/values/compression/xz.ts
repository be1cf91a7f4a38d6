// By hand: xz-decompress is asynchronous, lzma1 reads no LZMA2, and xz-compat installs a native module as it runs.
import { MAX_DECODE_MS, workedMs } from '../budget';
import { ByteReader } from '../byte-reader';
import { Lzma } from './lzma';
import { type Inflater, Output } from './output';
import { copyLiterals, readField, readSequences, readVarint } from './sequences';

const MAGIC = '\xfd7zXZ\0';
const LZMA2 = 0x21;
const [FILTER_COUNT, PACKED_SIZE, UNPACKED_SIZE] = [0x03, 0x40, 0x80];
/** What opens a chunk. Each kind of compressed chunk also resets all that the kinds before it do. */
const [END, STORED_FIRST, STORED] = [0, 1, 2];
const [COMPRESSED, NEW_STATE, NEW_PROPERTIES, NEW_DICTIONARY] = [0x80, 0xa0, 0xc0, 0xe0];

const readSize = (reader: ByteReader) => readField(reader, 2).readUInt16BE() + 1;
const passPadding = (reader: ByteReader) => readField(reader, -reader.at & 3);

function readBlockHeader(reader: ByteReader): void {
  const header = new ByteReader(readField(reader, reader.byte() * 4 + 3));
  const options = header.byte();
  for (const size of [PACKED_SIZE, UNPACKED_SIZE]) if (options & size) readVarint(header);
  if (options & FILTER_COUNT || readVarint(header) !== LZMA2) reader.fail('It needs a filter other than LZMA2');
}

/** Stops early when the output is full or the time is up. */
function readChunks(reader: ByteReader, output: Output, deadline: number): void {
  let start: number | undefined;
  let lzma: Lzma | undefined;
  for (let control = reader.byte(); control !== END; control = reader.byte()) {
    if (control === STORED_FIRST || control >= NEW_DICTIONARY) [start, lzma] = [output.length, undefined];
    if (start === undefined || (control > STORED && control < COMPRESSED)) reader.fail('A chunk is out of place');
    if (control < COMPRESSED) {
      copyLiterals(reader, output, readSize(reader));
    } else {
      const [size, packed] = [(control & 31) * 2 ** 16 + readSize(reader), readSize(reader)];
      if (control >= NEW_PROPERTIES) lzma = new Lzma(reader.byte());
      else if (lzma && control >= NEW_STATE) lzma = new Lzma(lzma.properties);
      if (!lzma) reader.fail('A chunk has no properties');
      lzma.inflate(reader.take(Math.min(packed, reader.left)), size, output, start);
    }
    if (workedMs() > deadline) output.overflowed = true;
    if (output.overflowed) return;
  }
}

function readStream(reader: ByteReader, output: Output, deadline: number): void {
  if (!startsXz(readField(reader, MAGIC.length))) reader.fail('No stream starts');
  const check = readField(reader, 6).readUInt8(1) & 15;
  let unlisted = -output.length;
  while (reader.peek() !== 0) {
    readBlockHeader(reader);
    readChunks(reader, output, deadline);
    if (output.overflowed) return;
    passPadding(reader);
    readField(reader, check && 2 << Math.ceil(check / 3));
  }
  reader.byte();
  unlisted += output.length;
  for (let records = readVarint(reader); records > 0; records--) {
    readVarint(reader);
    unlisted -= readVarint(reader);
  }
  if (unlisted !== 0) reader.fail('Its size is not the one in the index that ends');
  passPadding(reader);
  // The index's checksum, and the footer.
  if (readField(reader, 16).toString('latin1', 14) !== 'YZ') reader.fail('The footer is missing');
  while (reader.peek() === 0) reader.byte();
}

export const startsXz = (bytes: Buffer): boolean => bytes.toString('latin1', 0, MAGIC.length) === MAGIC;

export const inflateXz: Inflater = (input, limit) => {
  const output = new Output(limit);
  const deadline = workedMs() + MAX_DECODE_MS;
  readSequences(input, output, (reader) => readStream(reader, output, deadline));
  return output.part(input.truncated);
};
