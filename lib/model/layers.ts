import { z } from 'zod';

export const COMPRESSIONS = ['zlib', 'gzip', 'fastlz', 'lzf', 'lz4', 'zstd', 'brotli'] as const;
export const STRUCTURES = [
  'json',
  'php-serialize',
  'php-session',
  'igbinary',
  'msgpack',
  'pickle',
  'marshal',
  'java',
] as const;
export const SCALARS = ['integer', 'float', 'boolean'] as const;
export const IMAGES = ['png', 'jpeg', 'gif', 'webp'] as const;

/** One encoding of a stored value. `rails` is the envelope of Rails 7 and later; `binary` is whatever is not decoded. */
export const LayerName = z.enum([...COMPRESSIONS, 'rails', ...STRUCTURES, 'text', ...SCALARS, ...IMAGES, 'binary']);
export type LayerName = z.infer<typeof LayerName>;

export type CompressionName = (typeof COMPRESSIONS)[number];
export type StructureName = (typeof STRUCTURES)[number];
export type ScalarName = (typeof SCALARS)[number];
export type ImageName = (typeof IMAGES)[number];

export const isAmong = <Name extends LayerName>(names: readonly Name[], name: LayerName | undefined): name is Name =>
  names.some((each) => each === name);
