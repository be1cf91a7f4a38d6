import type { Budget } from '../budget';
import type { ByteReader } from '../byte-reader';
import { bigInteger, numberValue, unsignedOf } from '../object-graph';
import type { Value } from '../value';

const ESCAPES = new Map(
  Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\\': '\\', "'": "'", '"': '"' }),
);

export const readLine = (reader: ByteReader): string => reader.until('\n').toString('latin1');

function integerLine(reader: ByteReader, line: string): Value {
  return /^-?\d+$/.test(line) ? { kind: 'number', text: line } : reader.fail('An integer is malformed');
}

function floatLine(reader: ByteReader): Value {
  const line = readLine(reader);
  if (line === 'nan') return numberValue(NaN);
  if (!/^-?(inf|\d+(\.\d*)?(e[+-]?\d+)?)$/.test(line)) reader.fail('A float is malformed');
  return numberValue(Number(line.replace('inf', 'Infinity')));
}

function twosComplement(littleEndian: Buffer, budget: Budget): Value {
  const bits = unsignedOf(Buffer.from(littleEndian).reverse());
  const negative = (littleEndian.at(-1) ?? 0) >= 0x80;
  return bigInteger(negative ? (1n << BigInt(littleEndian.length * 8)) - bits : bits, negative, budget);
}

/** Python 2's `repr` of a `str`. */
function quotedLine(reader: ByteReader, budget: Budget): Value {
  const line = readLine(reader);
  if (line.length < 2 || !/^['"]/.test(line) || line[0] !== line.at(-1)) reader.fail('A string is not quoted');
  const text = line.slice(1, -1).replace(/\\(x[\da-fA-F]{2}|[0-7]{1,3}|.)/g, (whole, code: string) => {
    budget.spend();
    if (/^[0-7]/.test(code)) return String.fromCharCode(parseInt(code, 8) & 0xff);
    return code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES.get(code) ?? whole);
  });
  return { kind: 'string', bytes: Buffer.from(text, 'latin1') };
}

/** `raw-unicode-escape`: Latin-1, in which only \u and \U are escapes. */
function unicodeLine(reader: ByteReader, budget: Budget): Value {
  const text = readLine(reader).replace(/\\(\\|u[\da-fA-F]{4}|U[\da-fA-F]{8})/g, (whole, code: string) => {
    budget.spend();
    if (code === '\\') return whole;
    const point = parseInt(code.slice(1), 16);
    return point > 0x10ffff ? reader.fail('A character is out of range') : String.fromCodePoint(point);
  });
  return { kind: 'string', bytes: Buffer.from(text) };
}

export function readSize(reader: ByteReader, width: 1 | 2 | 4 | 8): number {
  const bytes = reader.take(width);
  return width === 8 ? Number(bytes.readBigUInt64LE()) : bytes.readUIntLE(0, width);
}

/** The value that an opcode pushes without looking at the stack; undefined for any other opcode. */
export function readLiteral(opcode: string, reader: ByteReader, budget: Budget): Value | undefined {
  const sized = (width: 1 | 4 | 8) => reader.take(readSize(reader, width));
  switch (opcode) {
    case 'N': // NONE
      return { kind: 'null' };
    case '\x88': // NEWTRUE
    case '\x89': // NEWFALSE
      return { kind: 'boolean', value: opcode === '\x88' };
    case 'I': {
      // INT, which is also how protocols 0 and 1 write booleans
      const line = readLine(reader);
      return line === '00' || line === '01' ? { kind: 'boolean', value: line === '01' } : integerLine(reader, line);
    }
    case 'L': // LONG
      return integerLine(reader, readLine(reader).replace(/L$/, ''));
    case 'J': // BININT
      return numberValue(reader.take(4).readInt32LE());
    case 'K': // BININT1
      return numberValue(reader.byte());
    case 'M': // BININT2
      return numberValue(readSize(reader, 2));
    case '\x8a': // LONG1
      return twosComplement(sized(1), budget);
    case '\x8b': // LONG4
      return twosComplement(sized(4), budget);
    case 'F': // FLOAT
      return floatLine(reader);
    case 'G': // BINFLOAT
      return numberValue(reader.take(8).readDoubleBE());
    case 'S': // STRING
      return quotedLine(reader, budget);
    case 'V': // UNICODE
      return unicodeLine(reader, budget);
    case 'U': // SHORT_BINSTRING
    case '\x8c': // SHORT_BINUNICODE
      return { kind: 'string', bytes: sized(1) };
    case 'T': // BINSTRING
    case 'X': // BINUNICODE
      return { kind: 'string', bytes: sized(4) };
    case '\x8d': // BINUNICODE8
      return { kind: 'string', bytes: sized(8) };
    case 'C': // SHORT_BINBYTES
      return { kind: 'string', bytes: sized(1), type: 'bytes' };
    case 'B': // BINBYTES
      return { kind: 'string', bytes: sized(4), type: 'bytes' };
    case '\x8e': // BINBYTES8
      return { kind: 'string', bytes: sized(8), type: 'bytes' };
    case '\x96': // BYTEARRAY8
      return { kind: 'string', bytes: sized(8), type: 'bytearray' };
    case '\x97': // NEXT_BUFFER
      return { kind: 'name', text: 'not stored in the pickle', type: 'out-of-band buffer' };
    case ']': // EMPTY_LIST
      return { kind: 'list', items: [] };
    case ')': // EMPTY_TUPLE
      return { kind: 'list', type: 'tuple', items: [] };
    case '\x8f': // EMPTY_SET
      return { kind: 'list', type: 'set', items: [] };
    case '}': // EMPTY_DICT
      return { kind: 'map', entries: [] };
    case '\x82': // EXT1
    case '\x83': // EXT2
    case '\x84': {
      // EXT4: a class known by its number in the application's registry
      const code = readSize(reader, opcode === '\x82' ? 1 : opcode === '\x83' ? 2 : 4);
      return { kind: 'name', text: `extension ${code}`, type: 'class' };
    }
    default:
      return undefined;
  }
}
