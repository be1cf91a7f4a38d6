import type { Budget } from '../budget';
import { ByteReader } from '../byte-reader';
import type { Value } from '../value';
import { payloadFields } from './serialize';
import { classNameOf, enumCase, openObject, type Property, propertyOf, readArray } from './structures';

const NULL = 0x00;
const FALSE = 0x04;
const TRUE = 0x05;
const DOUBLE = 0x0c;
const EMPTY_STRING = 0x0d;
const POSITIVE_64 = 0x20;
const NEGATIVE_64 = 0x21;
const BY_REFERENCE = 0x25;
const ENUM_CASE = 0x27;
/** Six tags: positive then negative, in 1, 2 and 4 bytes. */
const INTEGER = 0x06;
// Each of these is the first of three tags, followed by a number of 1, 2 or 4 bytes.
const REFERENCE = 0x01;
const STRING_ID = 0x0e;
const STRING = 0x11;
const ARRAY = 0x14;
const OBJECT = 0x17;
const OBJECT_ID = 0x1a;
const PAYLOAD = 0x1d;
const OBJECT_REFERENCE = 0x22;

/** A string is written once and then named by number. What is made of it is kept, so that naming it again is free. */
interface StoredString {
  value: Extract<Value, { kind: 'string' }>;
  className?: string;
  property?: Property;
}

function floatText(float: number): string {
  if (Number.isNaN(float)) return 'NAN';
  return Object.is(float, -0) ? '-0' : String(float).replace('Infinity', 'INF');
}

class IgbinaryReader extends ByteReader {
  private readonly strings: StoredString[] = [];
  /** What references count, from 0: arrays, objects, and the scalars that are held by reference. */
  private readonly numbered: Value[] = [];

  constructor(
    data: Buffer,
    private readonly budget: Budget,
  ) {
    super(data);
  }

  value(): Value {
    return this.budget.nested(() => {
      const byReference = this.peek() === BY_REFERENCE;
      if (byReference) this.byte();
      const tag = this.byte();
      const scalar = this.scalar(tag);
      if (scalar && byReference) this.numbered.push(scalar);
      return scalar ?? this.compound(tag);
    });
  }

  /** The number after `tag`, if it is one of the three that start at `first`. */
  private sized(tag: number, first: number): number | undefined {
    return tag >= first && tag < first + 3 ? this.unsigned(1 << (tag - first)) : undefined;
  }

  private unsigned(width: number): number {
    return this.take(width).readUIntBE(0, width);
  }

  private integer(tag: number): Value | undefined {
    let size: number | bigint;
    if (tag === POSITIVE_64 || tag === NEGATIVE_64) size = this.take(8).readBigUInt64BE();
    else if (tag >= INTEGER && tag < INTEGER + 6) size = this.unsigned(1 << ((tag - INTEGER) >> 1));
    else return undefined;
    return { kind: 'number', text: String(tag % 2 === 1 ? -size : size) };
  }

  private string(tag: number, first = STRING, firstId = STRING_ID): StoredString | undefined {
    if (tag === EMPTY_STRING) return { value: { kind: 'string', bytes: this.take(0) } };
    const id = this.sized(tag, firstId);
    if (id !== undefined) return this.strings[id] ?? this.fail('A string number points at nothing');
    const length = this.sized(tag, first);
    if (length === undefined) return undefined;
    const stored: StoredString = { value: { kind: 'string', bytes: this.take(length) } };
    this.strings.push(stored);
    return stored;
  }

  private scalar(tag: number): Value | undefined {
    if (tag === NULL) return { kind: 'null' };
    if (tag === FALSE || tag === TRUE) return { kind: 'boolean', value: tag === TRUE };
    if (tag === DOUBLE) return { kind: 'number', text: floatText(this.take(8).readDoubleBE()) };
    const string = this.string(tag);
    // A copy: equal strings are not references to one another.
    return string ? { ...string.value } : this.integer(tag);
  }

  private compound(tag: number): Value {
    const index = this.sized(tag, REFERENCE) ?? this.sized(tag, OBJECT_REFERENCE);
    if (index !== undefined) return this.numbered[index] ?? this.fail('A reference points at nothing');
    const count = this.sized(tag, ARRAY);
    if (count === undefined) return this.object(this.string(tag, OBJECT, OBJECT_ID) ?? this.fail('A type is unknown'));
    return readArray(count, this.numbered, () => {
      const key = this.key();
      return key && [key.value, this.value()];
    });
  }

  /** A null in place of a key has no value after it: it stands for a property that was unset or is missing. */
  private key(): { value: Value; property?: Property } | undefined {
    const tag = this.byte();
    if (tag !== NULL) {
      return this.string(tag) ?? { value: this.integer(tag) ?? this.fail('A key is neither an integer nor a string') };
    }
    this.budget.spend();
    return undefined;
  }

  private identifier(name: StoredString): string {
    name.className ??= classNameOf(name.value.bytes);
    return name.className ?? this.fail('A class name is malformed');
  }

  private object(name: StoredString): Value {
    const type = this.identifier(name);
    const tag = this.byte();
    if (tag === ENUM_CASE) {
      const value = enumCase(type, this.identifier(this.string(this.byte()) ?? this.fail('An enum has no case')));
      this.numbered.push(value);
      return value;
    }
    const object = openObject(type, this.numbered);
    const length = this.sized(tag, PAYLOAD);
    if (length !== undefined) {
      object.fields = payloadFields(this.take(length), this.budget);
      return object;
    }
    const count = this.sized(tag, ARRAY) ?? this.fail('An object has no properties');
    for (let index = 0; index < count; index++) {
      const key = this.key();
      if (!key) continue;
      key.property ??= propertyOf(key.value) ?? this.fail('A property has no name');
      object.fields.push({ ...key.property, value: this.value() });
    }
    return object;
  }
}

export function decodeIgbinary(data: Buffer, budget: Budget): Value {
  const reader = new IgbinaryReader(data, budget);
  const version = reader.take(4).readUInt32BE();
  if (version !== 1 && version !== 2) reader.fail('Expected igbinary version 1 or 2');
  const value = reader.value();
  reader.requireEnd();
  return value;
}
