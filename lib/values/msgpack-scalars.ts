import type { ByteReader } from './byte-reader';
import { shortened } from './numbers';
import type { Scalar } from './value';

const TIMESTAMP = -1;

export const readUnsigned = (reader: ByteReader, width: number): number => reader.take(width).readUIntBE(0, width);

const number = (value: number | bigint): Scalar => ({
  kind: 'number',
  text: Object.is(value, -0) ? '-0' : String(value),
});

function timestampParts(bytes: Buffer): [seconds: number, nanoseconds: number] | undefined {
  if (bytes.length === 4) return [bytes.readUInt32BE(), 0];
  if (bytes.length === 8) return [bytes.readUIntBE(3, 5) % 2 ** 34, bytes.readUInt32BE() >>> 2];
  return bytes.length === 12 ? [Number(bytes.readBigInt64BE(4)), bytes.readUInt32BE()] : undefined;
}

function timestamp(bytes: Buffer): Scalar | undefined {
  const [seconds, nanoseconds] = timestampParts(bytes) ?? [NaN, 0];
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime()) || nanoseconds > 999_999_999) return undefined;
  const fraction = `.${String(nanoseconds).padStart(9, '0')}`.replace(/\.?0*$/, '');
  return { kind: 'name', type: 'timestamp', text: date.toISOString().replace('.000', fraction) };
}

function extension(reader: ByteReader, length: number): Scalar {
  const type = reader.take(1).readInt8();
  const bytes = reader.take(length);
  return (type === TIMESTAMP ? timestamp(bytes) : undefined) ?? { kind: 'string', bytes, type: `ext ${type}` };
}

/** The value that starts with `tag`. For an array or a map, nothing is read or returned. */
export function readScalar(reader: ByteReader, tag: number): Scalar | undefined {
  const lengthFrom = (first: number) => readUnsigned(reader, 1 << (tag - first));
  if (tag <= 0x7f) return number(tag);
  if (tag <= 0x9f) return undefined;
  if (tag <= 0xbf) return { kind: 'string', bytes: reader.take(tag & 0x1f) };
  if (tag === 0xc0) return { kind: 'null' };
  if (tag === 0xc1) return reader.fail('A type is unknown');
  if (tag <= 0xc3) return { kind: 'boolean', value: tag === 0xc3 };
  if (tag <= 0xc6) return { kind: 'string', bytes: reader.take(lengthFrom(0xc4)), type: 'bin' };
  if (tag <= 0xc9) return extension(reader, lengthFrom(0xc7));
  if (tag === 0xca) return number(shortened(reader.take(4).readFloatBE()));
  if (tag === 0xcb) return number(reader.take(8).readDoubleBE());
  if (tag <= 0xce) return number(lengthFrom(0xcc));
  if (tag === 0xcf) return number(reader.take(8).readBigUInt64BE());
  if (tag <= 0xd2) return number(reader.take(1 << (tag - 0xd0)).readIntBE(0, 1 << (tag - 0xd0)));
  if (tag === 0xd3) return number(reader.take(8).readBigInt64BE());
  if (tag <= 0xd8) return extension(reader, 1 << (tag - 0xd4));
  if (tag <= 0xdb) return { kind: 'string', bytes: reader.take(lengthFrom(0xd9)) };
  return tag <= 0xdf ? undefined : number(tag - 0x100);
}
