import type { ScalarName } from '@/lib/model/layers';
import { shortened } from './numbers';
import type { Value } from './value';

type Reader = (bytes: Buffer) => Value | null;

const MAX_DIGITS = 4300;
const number = (text: string): Value => ({ kind: 'number', text });

const ascii =
  (pattern: RegExp): Reader =>
  (bytes) => {
    // memcached pads a counter with spaces when a decrement shortens it.
    const text = bytes.length > MAX_DIGITS ? '' : bytes.toString('latin1').trimEnd();
    // PHP writes 0.5 as `.5`.
    return pattern.test(text) ? number(text.replace(/^(-?)\./, '$10.')) : null;
  };

/** spymemcached writes numbers big-endian without their leading zero bytes. */
const binary =
  (width: number, read: (bytes: Buffer) => number | bigint): Reader =>
  (bytes) => {
    if (bytes.length > width) return null;
    const value = read(Buffer.concat([Buffer.alloc(width - bytes.length), bytes]));
    return number(Object.is(value, -0) ? '-0' : String(value));
  };

const integer = ascii(/^-?\d+$/);
const float = ascii(/^-?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf(inity)?|nan)$/i);
const javaByte = binary(1, (bytes) => bytes.readInt8());
const javaInt = binary(4, (bytes) => bytes.readInt32BE());
const javaLong = binary(8, (bytes) => bytes.readBigInt64BE());
const javaFloat = binary(4, (bytes) => shortened(bytes.readFloatBE()));
const javaDouble = binary(8, (bytes) => bytes.readDoubleBE());
const boolean: Reader = (bytes) =>
  /^[01]?$/.test(bytes.toString('latin1', 0, 2)) ? { kind: 'boolean', value: bytes[0] === 0x31 } : null;

/** In the order tried: where clients share flags, ASCII comes before binary. */
const READERS: [name: ScalarName, read: Reader, flags: number[]][] = [
  ['integer', integer, [1, 2, 4, 768]],
  ['float', float, [2, 1792]],
  ['boolean', boolean, [3, 256]],
  ['integer', javaLong, [768, 1024]],
  ['integer', javaInt, [512]],
  ['integer', javaByte, [1280]],
  ['float', javaDouble, [1792]],
  ['float', javaFloat, [1536]],
];

function firstOf(readers: typeof READERS, bytes: Buffer): { name: ScalarName; value: Value } | null {
  for (const [name, read] of readers) {
    const value = read(bytes);
    if (value) return { name, value };
  }
  return null;
}

/** The scalar that the flags announce, if the bytes agree. */
export const flaggedScalar = (bytes: Buffer, flags: number) =>
  firstOf(
    READERS.filter((reader) => reader[2].includes(flags)),
    bytes,
  );

export function readScalar(name: ScalarName, bytes: Buffer, flags: number): Value | null {
  const flagged = flaggedScalar(bytes, flags);
  return (
    (flagged?.name === name
      ? flagged
      : firstOf(
          READERS.filter((reader) => reader[0] === name),
          bytes,
        )
    )?.value ?? null
  );
}
