import type { Budget } from '../budget';
import { ByteReader } from '../byte-reader';
import { become, spendOnBytes } from '../object-graph';
import type { Field, ListValue, Value } from '../value';
import { contentsOf, instanceOf } from './instance';
import { PRIMITIVE_NAMES, readPrimitive, readText, sourceName } from './primitives';
import type { ClassData } from './standard-library';

const TAG = {
  null: 0x70,
  reference: 0x71,
  classDescription: 0x72,
  object: 0x73,
  string: 0x74,
  array: 0x75,
  class: 0x76,
  block: 0x77,
  endOfBlocks: 0x78,
  reset: 0x79,
  longBlock: 0x7a,
  exception: 0x7b,
  longString: 0x7c,
  proxyDescription: 0x7d,
  enum: 0x7e,
};
const FLAG = { writeMethod: 1, serializable: 2, externalizable: 4, blockData: 8 };
const FIRST_HANDLE = 0x7e0000;

interface Description {
  name: string;
  /** The type code of an array's elements. */
  element?: string;
  flags: number;
  fields: { code: string; name: string }[];
  parent?: Description;
}

/** Java's object serialization stream. A stream of several objects is a list of them. */
export function decodeJava(data: Buffer, budget: Budget): Value {
  const reader = new ByteReader(data);
  if (reader.take(4).readUInt32BE() !== 0xaced0005) reader.fail('The stream header is missing');
  const items = new ObjectStream(reader, budget).all();
  if (items.length > 1) return { kind: 'list', type: 'stream', items };
  return items[0] ?? reader.fail('It ends early');
}

class ObjectStream {
  private handles: Value[] = [];
  /** Only finished descriptions, so that no class can be its own ancestor. */
  private readonly descriptions = new Map<Value, Description>();

  constructor(
    private readonly reader: ByteReader,
    private readonly budget: Budget,
  ) {}

  all(): Value[] {
    const contents: (Value | Buffer)[] = [];
    while (this.reader.left > 0) {
      this.budget.spend();
      if (this.skip(TAG.reset)) this.handles = [];
      else contents.push(this.content());
    }
    return contentsOf(contents);
  }

  private content(): Value | Buffer {
    if (this.skip(TAG.block)) return this.reader.take(this.reader.byte());
    return this.skip(TAG.longBlock) ? this.reader.take(this.count()) : this.value();
  }

  private annotation(): (Value | Buffer)[] {
    const contents: (Value | Buffer)[] = [];
    while (!this.skip(TAG.endOfBlocks)) {
      this.budget.spend();
      contents.push(this.content());
    }
    return contents;
  }

  private value(): Value {
    return this.budget.nested((): Value => {
      const { reader } = this;
      switch (reader.byte()) {
        case TAG.null:
          return { kind: 'null' };
        case TAG.reference:
          return this.handles[reader.take(4).readInt32BE() - FIRST_HANDLE] ?? reader.fail('A handle points at nothing');
        case TAG.string:
          return this.handled({ kind: 'string', bytes: Buffer.from(readText(reader)) });
        case TAG.longString: {
          const text = readText(reader, Number(reader.take(8).readBigUInt64BE()));
          return this.handled({ kind: 'string', bytes: Buffer.from(text) });
        }
        case TAG.classDescription:
          return this.classDescription();
        case TAG.proxyDescription:
          return this.proxyDescription();
        case TAG.class:
          return this.handled({ kind: 'name', text: this.description().name, type: 'class' });
        case TAG.enum:
          return this.enumConstant();
        case TAG.array:
          return this.array();
        case TAG.object:
          return this.object();
        case TAG.exception:
          return reader.fail('The application failed while writing it');
        default:
          return reader.fail('A type is unknown');
      }
    });
  }

  private classDescription(): Value {
    const { reader } = this;
    const stored = readText(reader);
    const name = sourceName(stored);
    reader.take(8); // serialVersionUID
    const value = this.handled({ kind: 'name', text: name, type: 'class' });
    const flags = reader.byte();
    const fields: Description['fields'] = [];
    for (let left = reader.take(2).readUInt16BE(); left > 0; left--) {
      this.budget.spend();
      const code = String.fromCharCode(reader.byte());
      fields.push({ code, name: readText(reader) });
      if (code === 'L' || code === '[') this.stringBytes();
      else if (!PRIMITIVE_NAMES.has(code)) reader.fail('A field has an unknown type');
    }
    return this.finish(value, { name, flags, fields, element: stored[0] === '[' ? stored[1] : undefined });
  }

  private proxyDescription(): Value {
    const value = this.handled({ kind: 'name' as const, text: '', type: 'class' });
    const interfaces: string[] = [];
    for (let left = this.count(); left > 0; left--) {
      this.budget.spend();
      interfaces.push(readText(this.reader));
    }
    value.text = `Proxy(${interfaces.join(', ')})`;
    return this.finish(value, { name: value.text, flags: FLAG.serializable, fields: [] });
  }

  private finish(value: Value, description: Description): Value {
    this.annotation();
    this.descriptions.set(value, { ...description, parent: this.skip(TAG.null) ? undefined : this.description() });
    return value;
  }

  private description(): Description {
    return this.descriptions.get(this.value()) ?? this.reader.fail('A class description is missing');
  }

  private enumConstant(): Value {
    const constant = this.handled({ kind: 'name' as const, text: '', type: this.description().name });
    const name = this.stringBytes();
    spendOnBytes(this.budget, name.length);
    constant.text = name.toString();
    return constant;
  }

  private array(): Value {
    const { name: type, element } = this.description();
    if (!element) return this.reader.fail('An array has the class of something else');
    const count = this.count();
    if (element === 'B') return this.handled({ kind: 'string', bytes: this.reader.take(count), type });
    const items: ListValue['items'] = [];
    const list = this.handled({ kind: 'list', type, items });
    for (let left = count; left > 0; left--) items.push(this.typed(element));
    return list;
  }

  private object(): Value {
    const description = this.description();
    const object = this.handled<Value>({ kind: 'object', type: description.name, fields: [] });
    const classes: Description[] = [];
    for (let each: Description | undefined = description; each; each = each.parent) {
      this.budget.spend();
      classes.push(each);
      // An Externalizable object writes everything itself, once.
      if (description.flags & FLAG.externalizable) break;
    }
    const hierarchy = classes.reverse().map((each) => this.classData(each));
    return become(object, instanceOf(description.name, hierarchy, this.budget));
  }

  private classData({ name, flags, fields: declared }: Description): ClassData {
    if (flags & FLAG.externalizable) {
      if (!(flags & FLAG.blockData)) this.reader.fail('Only its own class can read the Externalizable object');
      return { name, fields: [], extra: this.annotation() };
    }
    const isCustom = (flags & FLAG.writeMethod) !== 0;
    // A `writeObject` may leave the fields out. That shows only where an object was due and a block comes instead.
    const isBlockNext = [TAG.block, TAG.longBlock, TAG.endOfBlocks].includes(this.reader.peek() ?? 0);
    const isLeftOut = isCustom && isBlockNext && !PRIMITIVE_NAMES.has(declared[0]?.code ?? '');
    const fields: Field[] = isLeftOut
      ? []
      : declared.map((field) => ({ name: field.name, value: this.typed(field.code) }));
    return { name, fields, extra: isCustom ? this.annotation() : [] };
  }

  private typed(code: string): Value {
    const primitive = readPrimitive(this.reader, code);
    if (primitive) this.budget.spend();
    return primitive ?? this.value();
  }

  private stringBytes(): Buffer {
    const value = this.value();
    return value.kind === 'string' ? value.bytes : this.reader.fail('A name is missing');
  }

  private handled<Made extends Value>(value: Made): Made {
    this.handles.push(value);
    return value;
  }

  private count(): number {
    const count = this.reader.take(4).readUInt32BE();
    return count <= this.reader.left ? count : this.reader.fail('A length runs past the end');
  }

  private skip(tag: number): boolean {
    const found = this.reader.peek() === tag;
    if (found) this.reader.at++;
    return found;
  }
}
