import type { Budget } from '../budget';
import type { Field, Value } from '../value';
import { type ClassData, standardValue } from './standard-library';

/** Subclasses in the JDK whose own fields only tune their parent. */
const TUNING_ONLY = new Set(['java.util.LinkedHashMap', 'java.util.Properties']);

/** Blocks next to each other are one run of bytes, which the writer cut every 1,024. */
export function contentsOf(contents: (Value | Buffer)[]): Value[] {
  const items: Value[] = [];
  let blocks: Buffer[] = [];
  for (const [index, item] of contents.entries()) {
    if (!Buffer.isBuffer(item)) items.push(item);
    else if (Buffer.isBuffer(contents[index + 1])) blocks.push(item);
    else {
      items.push({ kind: 'string', bytes: Buffer.concat([...blocks, item]), type: 'block data' });
      blocks = [];
    }
  }
  return items;
}

function isTuning({ name, fields, extra }: ClassData): boolean {
  return extra.length === 0 && TUNING_ONLY.has(name) && fields.every(({ value }) => value.kind !== 'map');
}

/** One value from the data of each class, the topmost first. An inherited field notes the class that declares it. */
export function instanceOf(type: string, hierarchy: ClassData[], budget: Budget): Value {
  const fields: Field[] = [];
  let standard: Value | undefined;
  for (const data of hierarchy) {
    if (isTuning(data)) continue;
    const note = data.name === type ? {} : { note: data.name };
    const value = standardValue(type, data, budget);
    if (value) {
      standard = value;
      fields.push({ name: 'value', ...note, value });
      continue;
    }
    for (const field of data.fields) fields.push({ ...field, ...note });
    if (data.extra.length > 0) {
      fields.push({ name: 'written data', ...note, value: { kind: 'list', items: contentsOf(data.extra) } });
    }
  }
  return standard && fields.length === 1 ? standard : { kind: 'object', type, fields };
}
