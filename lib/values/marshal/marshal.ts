import type { Budget } from '../budget';
import { ByteReader } from '../byte-reader';
import { become, bigInteger, numberValue, spendOnBytes, unsignedOf } from '../object-graph';
import type { Field, ListValue, MapValue, ObjectValue, Value } from '../value';
import { toUtf8, userDefined, userMarshalled } from './core-classes';

type RubySymbol = { kind: 'name'; text: string; type: 'symbol' };

/** Ruby's Marshal 4.8. No class is looked up, so `_load` and `marshal_load` show the data they would be given. */
export function decodeMarshal(data: Buffer, budget: Budget): Value {
  const reader = new ByteReader(data);
  reader.expect('\x04\x08');
  const value = new Unmarshaller(reader, budget).value();
  reader.requireEnd();
  return value;
}

class Unmarshaller {
  /** Symbols and objects are numbered apart; nil, booleans and fixnums have no number. */
  private readonly symbols: RubySymbol[] = [];
  private readonly objects: Value[] = [];

  constructor(
    private readonly reader: ByteReader,
    private readonly budget: Budget,
  ) {}

  value(): Value {
    return this.budget.nested(() => {
      const hasVariables = this.skip('I');
      const extras: Field[] = [];
      while (this.skip('e')) extras.push({ name: 'extended', value: { ...this.symbol(), type: 'module' } });
      let subclass: string | undefined;
      // A Hash that compares by identity has a second, inner class.
      while (this.skip('C')) {
        const { text } = this.symbol();
        subclass ??= text;
      }
      const tag = String.fromCharCode(this.reader.byte());
      if (tag === ':') return this.newSymbol(hasVariables);
      if (tag === ';' || tag === '@') {
        if (hasVariables || subclass || extras.length > 0) this.reader.fail('A link is changed');
        return this.link<Value>(tag === ';' ? this.symbols : this.objects);
      }
      if (tag === 'u') return this.withFields(this.dumped(hasVariables), extras);

      const value = this.body(tag, extras);
      const variables = hasVariables ? this.fields() : [];
      if (value.kind === 'string') Object.assign(value, this.decoded(value.bytes, variables));
      if (subclass && value.kind !== 'null' && value.kind !== 'boolean') Object.assign(value, { type: subclass });
      return this.withFields(tag === '/' ? this.regexp(value) : value, [...withoutMarkers(variables), ...extras]);
    });
  }

  private body(tag: string, extras: Field[]): Value {
    switch (tag) {
      case '0':
        return { kind: 'null' };
      case 'T':
      case 'F':
        return { kind: 'boolean', value: tag === 'T' };
      case 'i':
        return numberValue(this.integer());
      case 'l':
        return this.numbered(this.bignum());
      case 'f':
        return this.numbered(this.float());
      case '"':
        return this.numbered({ kind: 'string', bytes: this.bytes() });
      case '/': {
        const source = this.bytes();
        const options = this.reader.byte();
        const flags = (options & 4 ? 'm' : '') + (options & 1 ? 'i' : '') + (options & 2 ? 'x' : '');
        return this.numbered({
          kind: 'string',
          bytes: Buffer.concat([Buffer.from('/'), source, Buffer.from(`/${flags}`)]),
        });
      }
      case 'c':
      case 'm':
      case 'M':
        return this.numbered({ kind: 'name', text: this.bytes().toString(), type: tag === 'c' ? 'class' : 'module' });
      case '[': {
        const list = this.numbered<ListValue>({ kind: 'list', items: [] });
        for (let left = this.count(); left > 0; left--) list.items.push(this.value());
        return list;
      }
      case '{':
      case '}': {
        const map = this.numbered<MapValue>({ kind: 'map', entries: [] });
        for (let left = this.count(); left > 0; left--) map.entries.push([this.value(), this.value()]);
        if (tag === '}') extras.push({ name: 'default', value: this.value() });
        return map;
      }
      case 'o':
      case 'S': {
        const object = this.newObject();
        const fields = this.fields();
        return become(object, { kind: 'object', type: object.type, fields });
      }
      case 'U':
      case 'd': {
        const object = this.newObject();
        const data = this.value();
        object.fields.push({ name: 'data', value: data });
        return become(object, userMarshalled(object.type, data) ?? object);
      }
      default:
        return this.reader.fail('A type is unknown');
    }
  }

  /** Unlike any other object, one written by `_dump` is numbered after its variables. */
  private dumped(hasVariables: boolean): Value {
    const { text } = this.symbol();
    const bytes = this.bytes();
    return this.numbered(userDefined(text, bytes, withoutMarkers(hasVariables ? this.fields() : [])));
  }

  private regexp(value: Value): Value {
    if (value.kind !== 'string') return value;
    return become(value, { kind: 'name', text: value.bytes.toString(), type: value.type ?? 'Regexp' });
  }

  /** A string, array or hash with variables of its own becomes an object around it. */
  private withFields(value: Value, fields: Field[]): Value {
    if (fields.length === 0) return value;
    if (value.kind === 'object') return Object.assign(value, { fields: value.fields.concat(fields) });
    const plain = { list: 'Array', map: 'Hash', string: 'String' }[value.kind as string] ?? 'Object';
    const type = ('type' in value && value.type) || plain;
    return become(value, { kind: 'object', type, fields: [{ name: 'value', value: { ...value } }, ...fields] });
  }

  private decoded(bytes: Buffer, variables: Field[]): { bytes: Buffer; type?: string } {
    const named = variables.find((field) => field.name === 'encoding')?.value;
    if (named?.kind !== 'string') return { bytes };
    // Setting up a decoder costs as much as dozens of values.
    spendOnBytes(this.budget, 512 + bytes.length);
    const type = named.bytes.toString('latin1', 0, 40);
    return { bytes: toUtf8(bytes, type) ?? bytes, type };
  }

  private fields(): Field[] {
    const fields: Field[] = [];
    for (let left = this.count(); left > 0; left--) fields.push({ name: this.symbol().text, value: this.value() });
    return fields;
  }

  private symbol(): RubySymbol {
    return this.budget.nested(() => {
      if (this.skip(';')) return this.link(this.symbols);
      const hasEncoding = this.skip('I');
      this.reader.expect(':');
      return this.newSymbol(hasEncoding);
    });
  }

  /** It takes its number before the symbol that names its encoding does. */
  private newSymbol(hasEncoding: boolean): RubySymbol {
    const bytes = this.bytes();
    const symbol: RubySymbol = { kind: 'name', text: '', type: 'symbol' };
    this.symbols.push(symbol);
    symbol.text = this.decoded(bytes, hasEncoding ? this.fields() : []).bytes.toString();
    return symbol;
  }

  private newObject(): ObjectValue {
    const object = this.numbered<ObjectValue>({ kind: 'object', type: '', fields: [] });
    object.type = this.symbol().text;
    return object;
  }

  private numbered<Made extends Value>(value: Made): Made {
    this.objects.push(value);
    return value;
  }

  private link<Linked>(table: Linked[]): Linked {
    return table[this.integer()] ?? this.reader.fail('A link points at nothing');
  }

  private bignum(): Value {
    const negative = this.skip('-');
    if (!negative) this.reader.expect('+');
    const magnitude = Buffer.from(this.reader.take(this.count() * 2)).reverse();
    return bigInteger(unsignedOf(magnitude), negative, this.budget);
  }

  /** Ruby 1.8 put more bits of the mantissa after a NUL. */
  private float(): Value {
    const [text = ''] = this.bytes().toString('latin1').split('\0', 1);
    if (!/^(nan|-?(inf|\d+(\.\d+)?(e[+-]?\d+)?))$/.test(text)) this.reader.fail('A float is malformed');
    return numberValue(Number(text.replace('inf', 'Infinity')));
  }

  /** A signed byte: up to 4 either way counts the bytes that follow, and beyond that it is the number, off by 5. */
  private integer(): number {
    const first = (this.reader.byte() << 24) >> 24;
    if (first === 0) return 0;
    const width = Math.abs(first);
    if (width > 4) return first - 5 * Math.sign(first);
    return this.reader.take(width).readUIntLE(0, width) - (first < 0 ? 256 ** width : 0);
  }

  private count(): number {
    const count = this.integer();
    return count >= 0 && count <= this.reader.left ? count : this.reader.fail('A length runs past the end');
  }

  private bytes(): Buffer {
    return this.reader.take(this.count());
  }

  private skip(tag: string): boolean {
    const found = this.reader.peek() === tag.charCodeAt(0);
    if (found) this.reader.at++;
    return found;
  }
}

/** `E` and `encoding` give a string's encoding, and `K` marks a hash of keyword arguments. */
const withoutMarkers = (variables: Field[]): Field[] =>
  variables.filter(({ name }) => name !== 'E' && name !== 'encoding' && name !== 'K');
