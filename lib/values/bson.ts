// By hand: the `bson` package builds plain objects, which reorder numeric keys and drop repeated ones, and cannot be stopped.
import type { Budget } from './budget';
import { ByteReader } from './byte-reader';
import type { Part } from './compression/output';
import { timeAt } from './numbers';
import { numberValue, unsignedOf, uuidText } from './object-graph';
import type { Value } from './value';

const UUID = 4;
const DECIMAL_BIAS = 6176;

const named = (type: string, text: string): Value => ({ kind: 'name', type, text });

/** IEEE 754's decimal128, with a binary coefficient. Trailing zeros are kept, as they are part of the number. */
function decimalText(bytes: Buffer): string {
  const bits = (bytes.readBigUInt64LE(8) << 64n) | bytes.readBigUInt64LE();
  const sign = bits >> 127n ? '-' : '';
  const top = Number(bits >> 122n) & 31;
  if (top >= 30) return top === 31 ? 'NaN' : `${sign}Infinity`;
  const coefficient = bits & (2n ** 113n - 1n);
  // The standard reads a coefficient of over 34 digits as zero.
  const digits = String(top >= 24 || coefficient >= 10n ** 34n ? 0 : coefficient);
  const exponent = Number((bits >> (top >= 24 ? 111n : 113n)) & 0x3fffn) - DECIMAL_BIAS;
  if (exponent === 0) return sign + digits;
  if (exponent > 0 || digits.length + exponent < -5) return `${sign}${digits}E${exponent}`;
  const padded = digits.padStart(1 - exponent, '0');
  return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}

class BsonReader extends ByteReader {
  constructor(
    data: Buffer,
    private readonly budget: Budget,
  ) {
    super(data);
  }

  document(): Value & { kind: 'map' } {
    const end = this.at + this.int32();
    const entries: [Value, Value][] = [];
    for (let type = this.byte(); type !== 0; type = this.byte()) {
      entries.push([{ kind: 'string', bytes: this.until('\0') }, this.budget.nested(() => this.element(type))]);
    }
    return this.at === end ? { kind: 'map', entries } : this.fail('A document is not of its stated length');
  }

  private int32(): number {
    return this.take(4).readInt32LE();
  }

  private string(type?: string): Value {
    const bytes = this.take(this.int32() - 1);
    this.expect('\0');
    return { kind: 'string', bytes, type };
  }

  private binary(): Value {
    const [length, subtype] = [this.int32(), this.byte()];
    const bytes = this.take(length);
    if (subtype === UUID && length === 16) return named('UUID', uuidText(unsignedOf(bytes)));
    return { kind: 'string', bytes, type: subtype === 0 ? 'bytes' : `binary ${subtype}` };
  }

  private element(type: number): Value {
    switch (type) {
      case 0x01:
        return numberValue(this.take(8).readDoubleLE());
      case 0x02:
        return this.string();
      case 0x03:
        return this.document();
      case 0x04:
        return { kind: 'list', items: this.document().entries.map(([, value]) => value) };
      case 0x05:
        return this.binary();
      case 0x06:
        return { kind: 'name', text: 'undefined' };
      case 0x07:
        return named('ObjectId', this.take(12).toString('hex'));
      case 0x08:
        return { kind: 'boolean', value: this.byte() !== 0 };
      case 0x09: {
        const milliseconds = this.take(8).readBigInt64LE();
        return timeAt(Number(milliseconds)) ?? named('date', String(milliseconds));
      }
      case 0x0a:
        return { kind: 'null' };
      case 0x0b:
        return named('regex', `/${this.until('\0')}/${this.until('\0')}`);
      case 0x0c:
        return { kind: 'list', type: 'DBPointer', items: [this.string(), this.element(0x07)] };
      case 0x0d:
        return this.string('code');
      case 0x0e:
        return this.string('Symbol');
      case 0x0f:
        this.int32();
        return { kind: 'list', type: 'code with scope', items: [this.string(), this.document()] };
      case 0x10:
        return numberValue(this.int32());
      case 0x11: {
        const bytes = this.take(8);
        return named('Timestamp', `${bytes.readUInt32LE(4)}, ${bytes.readUInt32LE()}`);
      }
      case 0x12:
        return numberValue(this.take(8).readBigInt64LE());
      case 0x13:
        return named('Decimal128', decimalText(this.take(16)));
      case 0x7f:
        return { kind: 'name', text: 'MaxKey' };
      case 0xff:
        return { kind: 'name', text: 'MinKey' };
      default:
        return this.fail('A type is unknown');
    }
  }
}

/** A document opens with its own length and ends with a zero, which only an empty one has for its first type. */
export const isBsonSized = ({ bytes }: Part): boolean =>
  bytes.length > 4 &&
  bytes.readInt32LE() === bytes.length &&
  bytes.at(-1) === 0 &&
  (bytes[4] !== 0 || bytes.length === 5);

export function decodeBson(data: Buffer, budget: Budget): Value {
  const reader = new BsonReader(data, budget);
  const value = reader.document();
  reader.requireEnd();
  return value;
}
