import type { Budget } from './budget';
import { ByteReader } from './byte-reader';
import { readScalar, readUnsigned } from './msgpack-scalars';
import { payloadFields } from './php/serialize';
import { classNameOf, type Entry, enumCase, nameText, openObject, propertyOf, readArray } from './php/structures';
import type { ListValue, MapValue, Value } from './value';

const NIL = 0xc0;
// What PHP's extension stores under a nil key, when it is not a class name.
const HELD_BY_REFERENCE = 1;
const ARRAY_REFERENCE = 2;
const SERIALIZABLE = 3;
const SAME_OBJECT = 4;
const OBJECT_REFERENCE = 5;
const ENUM = 6;

function entriesOf(value: Value): Entry[] {
  if (value.kind === 'map') return value.entries;
  return value.kind === 'list' ? value.items.map((item, at) => [{ kind: 'number', text: String(at) }, item]) : [];
}

/** Written by hand because PHP repeats the nil key in one map and counts containers, which a library's maps lose. */
class MsgpackReader extends ByteReader {
  /** What PHP's references count, from 1: arrays and objects, in the order they start. */
  private readonly numbered: Value[] = [];

  constructor(
    data: Buffer,
    private readonly budget: Budget,
  ) {
    super(data);
  }

  value(): Value {
    return this.budget.nested(() => {
      const tag = this.byte();
      const scalar = readScalar(this, tag);
      if (scalar) return scalar;
      const count = tag <= 0x9f ? tag & 0x0f : readUnsigned(this, tag % 2 === 0 ? 2 : 4);
      return tag <= 0x8f || tag >= 0xde ? this.map(count) : this.list(count);
    });
  }

  private list(count: number): Value {
    const list: ListValue = { kind: 'list', items: [] };
    this.numbered.push(list);
    while (list.items.length < count) list.items.push(this.value());
    return list;
  }

  private map(count: number): Value {
    const start = this.at;
    const php = count > 0 && this.peek() === NIL && this.phpValue(count);
    if (php) return php;
    this.at = start;
    const map: MapValue = { kind: 'map', entries: [] };
    this.numbered.push(map);
    while (map.entries.length < count) map.entries.push([this.value(), this.value()]);
    return map;
  }

  /** Gives up, having read only scalars, on a map that has a nil key for another reason. */
  private phpValue(count: number): Value | undefined {
    this.byte();
    const marker = this.peek();
    if (marker === undefined || marker > ENUM) return this.object(count - 1);
    this.byte();
    if (marker !== HELD_BY_REFERENCE) return count === 2 ? this.markedPair(marker) : undefined;
    if (count === 1) return undefined;
    if (this.peek() !== NIL) return readArray(count - 1, this.numbered, () => [this.value(), this.value()]);
    this.byte();
    return this.object(count - 2);
  }

  private markedPair(marker: number): Value | undefined {
    const key = readScalar(this, this.byte());
    const value = key && readScalar(this, this.byte());
    if (key?.kind === 'number' && key.text === '0' && value?.kind === 'number') {
      if (![ARRAY_REFERENCE, SAME_OBJECT, OBJECT_REFERENCE].includes(marker)) return undefined;
      const target = this.numbered[Number(value.text) - 1];
      // The writer gives a number to an object met again, but not to a `&` reference met again.
      if (target && marker === SAME_OBJECT) this.numbered.push(target);
      return target;
    }
    const type = key?.kind === 'string' && classNameOf(key.bytes);
    if (!type || value?.kind !== 'string') return undefined;
    if (marker === ENUM) {
      const name = enumCase(type, nameText(value.bytes));
      this.numbered.push(name);
      return name;
    }
    if (marker !== SERIALIZABLE) return undefined;
    return Object.assign(openObject(type, this.numbered), { fields: payloadFields(value.bytes, this.budget) });
  }

  private object(count: number): Value | undefined {
    const name = readScalar(this, this.byte());
    const type = name?.kind === 'string' && classNameOf(name.bytes);
    if (!type) return undefined;
    const object = openObject(type, this.numbered);
    const add = ([key, value]: Entry) =>
      object.fields.push({ ...(propertyOf(key) ?? this.fail('A property has no name')), value });
    if (count === 1 && this.peek() === NIL) {
      this.byte();
      entriesOf(this.serializedState()).forEach(add);
    } else {
      while (object.fields.length < count) add([this.value(), this.value()]);
    }
    return object;
  }

  /** What `__serialize` returned. It is never a reference, which would let one array be copied into many objects. */
  private serializedState(): Value {
    const tag = this.peek() ?? 0;
    const header = tag >= 0xdc ? 3 + 2 * (tag % 2) : 1;
    const isMap = (tag > 0x80 && tag <= 0x8f) || tag === 0xde || tag === 0xdf;
    const state = isMap && this.data[this.at + header] === NIL ? undefined : this.value();
    return state?.kind === 'list' || state?.kind === 'map' ? state : this.fail('An object has no properties');
  }
}

export function decodeMsgpack(data: Buffer, budget: Budget): Value {
  const reader = new MsgpackReader(data, budget);
  const value = reader.value();
  reader.requireEnd();
  return value;
}
