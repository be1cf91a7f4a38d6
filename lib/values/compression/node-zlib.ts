import zlib from 'node:zlib';
import { undecodable } from '../budget';
import type { Inflater } from './output';

interface Options {
  maxOutputLength: number;
  finishFlush?: number;
  chunkSize?: number;
  info?: boolean;
}

interface Codec {
  whole(bytes: Buffer, options: Options): unknown;
  stream(options: Options): unknown;
  /** The flush mode that accepts input which ends early. */
  lenient: number;
}

interface StreamInternals {
  _outBuffer: Buffer;
  _processChunk(bytes: Buffer, flush: number): Buffer;
}

const isOverLimit = (error: unknown): boolean => (error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE';

/**
 * Node's synchronous calls throw their output away at `maxOutputLength`, and no public one keeps it. Given one chunk
 * just over the limit, the stream behind them is left holding exactly the first part.
 */
function firstPart(codec: Codec, bytes: Buffer, limit: number): Buffer {
  const chunkSize = Math.max(limit + 1, zlib.constants.Z_MIN_CHUNK);
  const stream = codec.stream({ maxOutputLength: limit, chunkSize }) as StreamInternals;
  const chunk = stream._outBuffer;
  try {
    return stream._processChunk(bytes, codec.lenient);
  } catch (error) {
    if (isOverLimit(error)) return chunk.subarray(0, limit);
    throw undecodable('The compressed data is damaged.');
  }
}

const inflaterOf =
  (codec: Codec): Inflater =>
  ({ bytes, truncated }, limit) => {
    let result: { buffer: Buffer; engine: { bytesWritten: number } };
    try {
      const options = { maxOutputLength: limit, info: true, ...(truncated && { finishFlush: codec.lenient }) };
      result = codec.whole(bytes, options) as typeof result;
    } catch (error) {
      if (isOverLimit(error)) return { bytes: firstPart(codec, bytes, limit), truncated: true };
      throw undecodable(`The compressed data is damaged (${(error as Error).message}).`);
    }
    if (result.engine.bytesWritten < bytes.length) throw undecodable('Something follows the compressed data.');
    return { bytes: result.buffer, truncated };
  };

const { Z_SYNC_FLUSH, BROTLI_OPERATION_FLUSH } = zlib.constants;

export const inflateZlib = inflaterOf({ whole: zlib.inflateSync, stream: zlib.createInflate, lenient: Z_SYNC_FLUSH });
export const inflateGzip = inflaterOf({ whole: zlib.gunzipSync, stream: zlib.createGunzip, lenient: Z_SYNC_FLUSH });
export const inflateDeflate = inflaterOf({
  whole: zlib.inflateRawSync,
  stream: zlib.createInflateRaw,
  lenient: Z_SYNC_FLUSH,
});
export const inflateBrotli = inflaterOf({
  whole: zlib.brotliDecompressSync,
  stream: zlib.createBrotliDecompress,
  lenient: BROTLI_OPERATION_FLUSH,
});

export function startsZlib([method = 0, check = 0]: Buffer): boolean {
  return (method & 0x8f) === 8 && (method * 256 + check) % 31 === 0;
}
