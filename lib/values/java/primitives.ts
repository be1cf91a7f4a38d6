import type { ByteReader } from '../byte-reader';
import { numberValue } from '../object-graph';
import type { Value } from '../value';

export const PRIMITIVE_NAMES = new Map(
  Object.entries({ B: 'byte', C: 'char', D: 'double', F: 'float', I: 'int', J: 'long', S: 'short', Z: 'boolean' }),
);

/** Modified UTF-8 writes each UTF-16 unit alone, so an emoji is two three-byte halves, and NUL takes two bytes. */
export function readText(reader: ByteReader, length = reader.take(2).readUInt16BE()): string {
  const bytes = reader.take(length);
  if (bytes.every((byte) => byte < 0x80)) return bytes.toString('latin1');
  const units = Buffer.alloc(bytes.length * 2);
  let size = 0;
  for (let at = 0; at < bytes.length; ) {
    let unit = bytes[at++] ?? 0;
    if (unit >= 0x80) {
      if (unit < 0xc0 || unit >= 0xf0) reader.fail('A string is malformed');
      const following = unit < 0xe0 ? 1 : 2;
      unit &= 0x3f >> following;
      for (let left = following; left > 0; left--) {
        const byte = bytes[at++] ?? 0;
        if (byte >> 6 !== 2) reader.fail('A string is malformed');
        unit = (unit << 6) | (byte & 0x3f);
      }
    }
    size = units.writeUInt16LE(unit, size);
  }
  return units.toString('utf16le', 0, size);
}

/** The fewest digits that give the same 32-bit float: 0.1, not 0.10000000149011612. */
function shortestFloat(value: number): number {
  for (let digits = 1; digits <= 9 && value !== 0; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** Undefined, with nothing read, for the type code of an object or an array. */
export function readPrimitive(reader: ByteReader, code: string): Value | undefined {
  switch (code) {
    case 'B':
      return numberValue(reader.take(1).readInt8());
    case 'C':
      return { kind: 'string', bytes: Buffer.from(String.fromCharCode(reader.take(2).readUInt16BE())), type: 'char' };
    case 'D':
      return numberValue(reader.take(8).readDoubleBE());
    case 'F':
      return numberValue(shortestFloat(reader.take(4).readFloatBE()));
    case 'I':
      return numberValue(reader.take(4).readInt32BE());
    case 'J':
      return numberValue(reader.take(8).readBigInt64BE());
    case 'S':
      return numberValue(reader.take(2).readInt16BE());
    case 'Z':
      return { kind: 'boolean', value: reader.byte() !== 0 };
    default:
      return undefined;
  }
}

/** `[[Ljava.lang.String;` is `java.lang.String[][]`. */
export function sourceName(name: string): string {
  const element = name.replace(/^\[+/, '');
  const dimensions = name.length - element.length;
  if (dimensions === 0) return name;
  return (PRIMITIVE_NAMES.get(element) ?? element.slice(1, -1)) + '[]'.repeat(dimensions);
}
