import { runInNewContext } from 'node:vm';
import { Decompress } from 'fzstd';
import { Fault, isFault } from '@/lib/model/fault';
import { MAX_DECODE_MS, undecodable } from '../budget';
import { ByteReader } from '../byte-reader';
import { type Inflater, Output, type Part } from './output';

const MAGIC = Buffer.from('28b52ffd', 'hex');
const MAX_BLOCK_BYTES = 128 * 1024;
const RUN_BLOCK = 1;
const EMPTY_LAST_BLOCK = Buffer.of(1, 0, 0);

export const startsZstd = (bytes: Buffer): boolean => bytes.subarray(0, 4).equals(MAGIC);

function readHeader(reader: ByteReader): { window: number; size: number | null; checksum: boolean } {
  if (!startsZstd(reader.take(4))) reader.fail('No frame starts');
  const options = reader.byte();
  const descriptor = options & 32 ? null : reader.byte();
  if (reader.take([0, 1, 2, 4][options & 3] ?? 0).some(Boolean)) reader.fail('It needs a dictionary');
  const field = reader.take(options >> 6 ? 2 ** (options >> 6) : Number(descriptor === null));
  const size = field.reduceRight((sum, byte) => sum * 256 + byte, 0) + (field.length === 2 ? 256 : 0);
  const window = descriptor === null ? size : 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8);
  return { window, size: field.length > 0 ? size : null, checksum: (options & 4) !== 0 };
}

/** The frame's whole blocks, and whether its last is among them. */
function readBlocks(reader: ByteReader): { blocks: Buffer; count: number; ended: boolean } {
  const start = reader.at;
  let [count, ended] = [0, false];
  while (!ended && reader.left >= 3) {
    const header = reader.data.readUIntLE(reader.at, 3);
    if (header >> 3 > MAX_BLOCK_BYTES) reader.fail('A block is too long');
    const length = 3 + (((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3);
    if (length > reader.left) break;
    reader.at += length;
    count++;
    ended = (header & 1) === 1;
  }
  return { blocks: reader.data.subarray(start, reader.at), count, ended };
}

function readFrames({ bytes, truncated }: Part, output: Output, limit: number): void {
  const reader = new ByteReader(bytes);
  do {
    const { window, size, checksum } = readHeader(reader);
    const { blocks, count, ended } = readBlocks(reader);
    if (!ended && !truncated) reader.fail('It ends early');
    // fzstd allocates whatever window a header asks for, so it is given a header with one no larger than can be used.
    const needed = Math.max(MAX_BLOCK_BYTES, Math.min(window, limit, count * MAX_BLOCK_BYTES));
    const header = Buffer.of(...MAGIC, 0, (Math.ceil(Math.log2(needed)) - 10) << 3);
    const before = output.length;
    new Decompress((block) => {
      output.append(block);
      if (output.overflowed) throw new Fault('too-large', 'The output is full.');
    }).push(Buffer.concat(ended ? [header, blocks] : [header, blocks, EMPTY_LAST_BLOCK]), true);
    if (!ended) return;
    if (size !== null && output.length - before !== size) throw undecodable('Its size is not the one in its header.');
    if (checksum) reader.take(truncated ? Math.min(4, reader.left) : 4);
  } while (reader.left > 0);
}

export const inflateZstd: Inflater = (input, limit) => {
  const output = new Output(limit);
  try {
    // One forged block can keep fzstd copying for minutes. `vm` is here only for its timeout, which interrupts that.
    runInNewContext('read()', { read: () => readFrames(input, output, limit) }, { timeout: MAX_DECODE_MS });
  } catch (error) {
    if (output.overflowed) return output.part(true);
    if (isFault(error)) throw error;
    const timedOut = (error as { code?: unknown }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    if (!timedOut) throw undecodable('The compressed data is damaged.');
    if (output.length === 0) throw new Fault('too-large', `Inflating it takes over ${MAX_DECODE_MS} ms.`);
    return output.part(true);
  }
  return output.part(input.truncated);
};
