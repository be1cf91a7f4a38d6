import { deflateSync } from 'node:zlib';
import { fastlz } from './fastlz';

/** A PHP object. A private property's name is `\0Class\0name`. */
export const phpObject = (phpClass: string, properties: object) => ({ phpClass, properties });

function members(value: object): string {
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return `${entries.length}:{${entries.map(([key, member]) => serialize(key) + serialize(member)).join('')}}`;
}

export function serialize(value: unknown): string {
  if (typeof value === 'string') return `s:${Buffer.byteLength(value)}:"${value}";`;
  if (typeof value === 'number') return `${Number.isInteger(value) ? 'i' : 'd'}:${value};`;
  if (typeof value === 'boolean') return `b:${Number(value)};`;
  if (typeof value !== 'object' || value === null) return 'N;';
  if (!('phpClass' in value)) return `a:${members(value)}`;
  const { phpClass, properties } = value as ReturnType<typeof phpObject>;
  return `O:${phpClass.length}:"${phpClass}":${members(properties)}`;
}

export const phpSession = (variables: object): string =>
  Object.entries(variables)
    .map(([name, value]) => `${name}|${serialize(value)}`)
    .join('');

const SERIALIZED = 4;
const COMPRESS_FROM_BYTES = 2000;
const COMPRESSIONS = { fastlz: { flags: 80, compress: fastlz }, zlib: { flags: 48, compress: deflateSync } };

/** What PHP's memcached extension stores for an array or an object. */
export function phpItem(value: object, compression?: keyof typeof COMPRESSIONS) {
  const data = Buffer.from(serialize(value));
  if (!compression || data.length < COMPRESS_FROM_BYTES) return { data, flags: SERIALIZED };
  const { flags, compress } = COMPRESSIONS[compression];
  const length = Buffer.alloc(4);
  length.writeUInt32LE(data.length);
  return { data: Buffer.concat([length, compress(data)]), flags: SERIALIZED + flags };
}
