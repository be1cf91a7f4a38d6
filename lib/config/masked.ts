import { isMap, outlineOf, type Schema } from './outline';

const MASK = '********';

/** A schema's valid input, with its defaults filled in and its secrets masked. */
export function masked(schema: Schema, input: unknown): unknown {
  const value = input ?? outlineOf(schema, input).fallback;
  if (value === undefined) return undefined;
  const { definition, marks } = outlineOf(schema, value);
  if (marks.secret) return MASK;
  if (marks.pem) return `(PEM, ${String(value).trim().split('\n').length} lines)`;
  if (typeof value === 'string') return value.replace(/(?<=:\/\/).*@/s, `${MASK}@`);
  if (Array.isArray(value) && definition.type === 'array') return value.map((item) => masked(definition.element, item));
  if (!isMap(value)) return value;
  if (definition.type === 'object') {
    const fields = Object.entries(definition.shape).map(([name, field]) => [name, masked(field, value[name])]);
    return Object.fromEntries(fields.filter(([, item]) => item !== undefined));
  }
  if (definition.type !== 'record') return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, masked(definition.valueType, item)]));
}
