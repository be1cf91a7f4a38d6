import type { CompressionName } from '@/lib/model/layers';
import { undecodable } from '../budget';
import { inflateFastlz, inflateLzf } from './fastlz';
import { inflateLz4Block, inflateLz4Frames, startsLz4Frame, startsPhpredisLz4 } from './lz4';
import { inflateBrotli, inflateDeflate, inflateGzip, inflateZlib, startsZlib } from './node-zlib';
import type { Inflater } from './output';
import { inflateSnappyBlock, inflateSnappyFrames, startsSnappyBlock, startsSnappyFrames } from './snappy';
import { inflateXz, startsXz } from './xz';
import { inflateZstd, startsZstd } from './zstd';

/** One way in which clients store a compressor's output. */
export interface Framing {
  name: CompressionName;
  /** Whether the first bytes allow it. */
  fits(bytes: Buffer): boolean;
  /** What tells it from chance: a signature, a length with some other check, a length alone, or only what comes out. */
  proof: 'signature' | 'length' | 'bare-length' | 'content';
  inflate: Inflater;
}

/** Compressed data after its original length, 4 bytes little-endian at `offset`. */
const afterLength =
  (inflate: Inflater, offset = 0): Inflater =>
  ({ bytes, truncated }, limit) => {
    if (bytes.length <= offset + 4) throw undecodable('It ends early.');
    const length = bytes.readUInt32LE(offset);
    const part = inflate({ bytes: bytes.subarray(offset + 4), truncated }, limit);
    if (part.truncated ? part.bytes.length > length : part.bytes.length !== length) {
      throw undecodable('Its size is not the one in its header.');
    }
    return part;
  };

export const FRAMINGS: readonly Framing[] = [
  { name: 'gzip', proof: 'signature', fits: (bytes) => bytes[0] === 0x1f && bytes[1] === 0x8b, inflate: inflateGzip },
  { name: 'zstd', proof: 'signature', fits: startsZstd, inflate: inflateZstd },
  { name: 'lz4', proof: 'signature', fits: startsLz4Frame, inflate: inflateLz4Frames },
  { name: 'xz', proof: 'signature', fits: startsXz, inflate: inflateXz },
  { name: 'snappy', proof: 'signature', fits: startsSnappyFrames, inflate: inflateSnappyFrames },
  { name: 'zlib', proof: 'signature', fits: startsZlib, inflate: inflateZlib },
  // PHP's ext-memcached
  { name: 'zlib', proof: 'length', fits: (bytes) => startsZlib(bytes.subarray(4)), inflate: afterLength(inflateZlib) },
  { name: 'zstd', proof: 'length', fits: (bytes) => startsZstd(bytes.subarray(4)), inflate: afterLength(inflateZstd) },
  { name: 'fastlz', proof: 'bare-length', fits: (bytes) => (bytes[4] ?? 64) < 64, inflate: afterLength(inflateFastlz) },
  // phpredis
  { name: 'lz4', proof: 'length', fits: startsPhpredisLz4, inflate: afterLength(inflateLz4Block, 1) },
  // Before LZF, which reads a short Snappy block as a run that starts one byte early.
  { name: 'snappy', proof: 'bare-length', fits: startsSnappyBlock, inflate: inflateSnappyBlock },
  { name: 'lzf', proof: 'content', fits: (bytes) => (bytes[0] ?? 32) < 32, inflate: inflateLzf },
  { name: 'deflate', proof: 'content', fits: (bytes) => ((bytes[0] ?? 6) & 6) !== 6, inflate: inflateDeflate },
  { name: 'brotli', proof: 'content', fits: () => true, inflate: inflateBrotli },
];
