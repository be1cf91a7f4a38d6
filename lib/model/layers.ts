import { z } from 'zod';

export const COMPRESSIONS = [
  'zlib',
  'gzip',
  'fastlz',
  'lzf',
  'lz4',
  'zstd',
  'brotli',
  'snappy',
  'deflate',
  'xz',
] as const;
export const STRUCTURES = [
  'json',
  'php-serialize',
  'php-session',
  'igbinary',
  // Tried first: its arrays open as msgpack's maps do, and it is the stricter about text.
  'cbor',
  'msgpack',
  'pickle',
  'marshal',
  'java',
  'bson',
  'protobuf',
] as const;
export const SCALARS = ['integer', 'float', 'boolean'] as const;
export const IMAGES = ['png', 'jpeg', 'gif', 'webp'] as const;

/** What holds other bytes without compressing them. `rails` is the entry of Rails 7 and later. */
const ENVELOPES = ['base64', 'rails', 'symfony'] as const;

/** One encoding of a stored value. `binary` is whatever is not decoded. */
export const LayerName = z.enum([
  ...COMPRESSIONS,
  ...ENVELOPES,
  ...STRUCTURES,
  'text',
  ...SCALARS,
  ...IMAGES,
  'binary',
]);
export type LayerName = z.infer<typeof LayerName>;

export const Guessed = z
  .boolean()
  .optional()
  .describe('A layer was chosen only because the bytes fit it: no signature or flag names it');

export type CompressionName = (typeof COMPRESSIONS)[number];
export type StructureName = (typeof STRUCTURES)[number];
export type ScalarName = (typeof SCALARS)[number];
export type ImageName = (typeof IMAGES)[number];

export const isAmong = <Name extends LayerName>(names: readonly Name[], name: LayerName | undefined): name is Name =>
  names.some((each) => each === name);
