import { isFault } from '@/lib/model/fault';
import type { Budget } from '../budget';
import { ByteReader } from '../byte-reader';
import type { Field, Value } from '../value';
import { classNameOf, enumCase, nameText, openObject, propertyOf, readArray } from './structures';

const COUNT = /^\+?\d{1,20}$/;
const INTEGER = /^[+-]?\d{1,20}$/;
const FLOAT = /^(NAN|-?INF|[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?)$/;
/** What ArrayObject, SplObjectStorage and SplDoublyLinkedList put between the values of their payloads. */
const PAYLOAD_PUNCTUATION = new Set(Buffer.from('xm:;,'));

/** Reads what PHP's `serialize()` writes. */
export class SerializeReader extends ByteReader {
  constructor(
    data: Buffer,
    private readonly budget: Budget,
    /** What `r:` and `R:` count, from 1: every value in the order it starts, except keys and `R:` itself. */
    private readonly numbered: Value[] = [],
  ) {
    super(data);
  }

  value(): Value {
    return this.budget.nested(() => {
      const tag = this.tag();
      if (tag === 'a') return this.array();
      if (tag === 'O' || tag === 'C') return this.object(tag);
      if (tag === 'R') return this.target();
      const value = this.leaf(tag);
      this.numbered.push(value);
      return value;
    });
  }

  private tag(): string {
    const tag = String.fromCharCode(this.byte());
    this.pass(tag === 'N' ? ';' : ':');
    return tag;
  }

  private pass(character: string): void {
    if (this.byte() !== character.charCodeAt(0)) this.fail(`Expected ${JSON.stringify(character)}`);
  }

  private digits(pattern: RegExp, delimiter: string): string {
    const text = this.until(delimiter).toString('latin1');
    if (!pattern.test(text)) this.fail('A number is malformed');
    return text.startsWith('+') ? text.slice(1) : text;
  }

  private count(delimiter = ':'): number {
    return Number(this.digits(COUNT, delimiter));
  }

  private quoted(after: string, read = (length: number) => this.take(length)): Buffer {
    const length = this.count();
    this.pass('"');
    const bytes = read(length);
    this.pass('"');
    this.pass(after);
    return bytes;
  }

  /** In an `S:` string, a backslash and two hex digits stand for one byte. */
  private unescape(length: number): Buffer {
    if (length > this.left) this.fail('A length runs past the end');
    const bytes = Buffer.alloc(length);
    for (let index = 0; index < length; index++) {
      const byte = this.byte();
      if (byte !== 0x5c) bytes[index] = byte;
      else if (bytes.write(this.take(2).toString('latin1'), index, 'hex') !== 1) this.fail('An escape is malformed');
    }
    return bytes;
  }

  private leaf(tag: string): Value {
    switch (tag) {
      case 'N':
        return { kind: 'null' };
      case 'b':
        return { kind: 'boolean', value: this.digits(/^[01]$/, ';') === '1' };
      case 'i':
        return { kind: 'number', text: this.digits(INTEGER, ';') };
      case 'd':
        return { kind: 'number', text: this.digits(FLOAT, ';') };
      case 's':
        return { kind: 'string', bytes: this.quoted(';') };
      case 'S':
        return { kind: 'string', bytes: this.quoted(';', (length) => this.unescape(length)) };
      case 'E': {
        const [type, name] = nameText(this.quoted(';')).split(':', 2);
        return type && name ? enumCase(type, name) : this.fail('An enum has no case');
      }
      case 'r': {
        const target = this.target();
        return target.kind === 'object' || target.kind === 'name' ? target : this.fail('A reference is to no object');
      }
      default:
        return this.fail('A type is unknown');
    }
  }

  private target(): Value {
    return this.numbered[this.count(';') - 1] ?? this.fail('A reference points at nothing');
  }

  private key(): Value {
    const tag = this.tag();
    return 'isS'.includes(tag) ? this.leaf(tag) : this.fail('A key is neither an integer nor a string');
  }

  private array(): Value {
    const count = this.count();
    this.pass('{');
    const array = readArray(count, this.numbered, () => [this.key(), this.value()]);
    this.pass('}');
    return array;
  }

  private object(tag: 'O' | 'C'): Value {
    const type = classNameOf(this.quoted(':')) ?? this.fail('A class name is malformed');
    const object = openObject(type, this.numbered);
    const count = this.count();
    this.pass('{');
    if (tag === 'C') {
      object.fields = payloadFields(this.take(count), this.budget, this.numbered);
    } else {
      for (let index = 0; index < count; index++) {
        const property = propertyOf(this.key()) ?? this.fail('A property has no name');
        object.fields.push({ ...property, value: this.value() });
      }
    }
    this.pass('}');
    return object;
  }
}

/**
 * A Serializable class writes what it likes. Most call `serialize()` again, whose values go on with the numbering
 * around them, so a payload has to be read for later references to land. Any other payload stays a string.
 */
export function payloadFields(payload: Buffer, budget: Budget, numbered: Value[] = []): Field[] {
  const before = numbered.length;
  const reader = new SerializeReader(payload, budget, numbered);
  const items: Value[] = [];
  try {
    do {
      while (PAYLOAD_PUNCTUATION.has(reader.peek() ?? 0)) reader.byte();
      items.push(reader.value());
    } while (reader.left > 0);
  } catch (error) {
    if (!isFault(error, 'bad-reply')) throw error;
    numbered.length = before;
    return [{ name: 'serialized', value: { kind: 'string', bytes: payload } }];
  }
  const [only] = items;
  return [{ name: 'serialized', value: only && items.length === 1 ? only : { kind: 'list', items } }];
}

export function decodePhpSerialize(data: Buffer, budget: Budget): Value {
  const reader = new SerializeReader(data, budget);
  const value = reader.value();
  reader.requireEnd();
  return value;
}
