import { isUtf8 } from 'node:buffer';
import type { Field, ListValue, MapValue, ObjectValue, Value } from '../value';

export type Entry = [key: Value, value: Value];
export type Property = Omit<Field, 'value'>;

const CLASS_NAME = /^[A-Za-z_\\\x80-\xff][\w\\\x80-\xff]*$/;

/** PHP's names are bytes, which source files in Latin-1 make other than UTF-8. */
export function nameText(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(/[\x80-\xff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`);
}

export const classNameOf = (bytes: Buffer): string | undefined =>
  CLASS_NAME.test(bytes.toString('latin1')) ? nameText(bytes) : undefined;

export const enumCase = (type: string, name: string): Value => ({
  kind: 'name',
  text: `${type}::${name}`,
  type: 'enum',
});

/** A protected property is stored as `\0*\0name`, a private one as `\0Class\0name`, and `__serialize` may use integers. */
export function propertyOf(key: Value): Property | undefined {
  if (key.kind === 'number') return { name: key.text };
  if (key.kind !== 'string') return undefined;
  const end = key.bytes[0] === 0 ? key.bytes.indexOf(0, 1) : -1;
  if (end < 2) return { name: nameText(key.bytes) };
  const owner = nameText(key.bytes.subarray(1, end));
  return { name: nameText(key.bytes.subarray(end + 1)), note: owner === '*' ? 'protected' : `private ${owner}` };
}

/** An object joins the values that references count before its fields are read, as they may point back at it. */
export function openObject(type: string, numbered: Value[]): ObjectValue {
  const object: ObjectValue = { kind: 'object', type, fields: [] };
  numbered.push(object);
  return object;
}

/** A list while its keys run 0, 1, 2…; a map otherwise. `next` returns nothing for an entry to pass over. */
export function readArray(count: number, numbered: Value[], next: () => Entry | undefined): Value {
  const items: Value[] = [];
  const array: ListValue = { kind: 'list', items };
  numbered.push(array);
  let entries: Entry[] | undefined;
  for (let index = 0; index < count; index++) {
    const entry = next();
    if (!entry) continue;
    const [key, value] = entry;
    if (!entries && key.kind === 'number' && key.text === String(items.length)) {
      items.push(value);
    } else {
      entries ??= items.map((item, position): Entry => [{ kind: 'number', text: String(position) }, item]);
      entries.push(entry);
    }
  }
  if (!entries) return array;
  // Changed in place, because its own entries may already refer to it.
  Reflect.deleteProperty(array, 'items');
  return Object.assign<object, MapValue>(array, { kind: 'map', entries });
}
