import { undecodable } from '../budget';
import { ByteReader } from '../byte-reader';
import { timeAt } from '../numbers';
import { numberValue } from '../object-graph';
import type { Field, ObjectValue, Value } from '../value';

const ITEM = 'Symfony\\Component\\Cache\\CacheItem';
const MARK_BYTES = 10;
const HEADER_BYTES = 13;
/** The seconds from which expiries count: in a mark, and in the wrapper class of Symfony 6.1 and later. */
const [MARK_EPOCH, WRAPPER_EPOCH] = [1_527_506_807, 1_648_206_727];
const WRAPPER_CLASS = '\\xa9';
const NEVER = 2 ** 31 - 1;

const itemOf = (value: Value, facts: Field[]): Value => ({
  kind: 'object',
  type: ITEM,
  fields: [{ name: 'value', value }, ...facts],
});

const expiryAt = (seconds: number): Field => ({ name: 'expiry', value: timeAt(seconds * 1000) ?? { kind: 'null' } });

/** Between two marker bytes: the expiry, and the milliseconds that the value took to compute. */
const startsMark = (bytes: Buffer) => bytes[0] === 0x9d && bytes[5] === 0 && bytes[9] === 0x5f;

function factsIn(mark: Buffer): Field[] {
  const [expiry, computing] = [mark.readUInt32LE(1), mark.readUInt32BE(5)];
  if (expiry === 0 && computing === 0) return [];
  return [expiryAt(MARK_EPOCH + expiry), { name: 'ctime', note: 'ms', value: numberValue(computing) }];
}

export const startsSymfony = (bytes: Buffer): boolean => bytes.length > HEADER_BYTES && startsMark(bytes);

/** A tag-aware adapter's entry: a mark, the tags after their length, then the value. Each is serialized by itself. */
export function openSymfony(bytes: Buffer): {
  tags: Buffer;
  payload: Buffer;
  around(value: Value, tags: Value): Value;
} {
  if (!startsSymfony(bytes)) throw undecodable('It does not start as an entry does.');
  const reader = new ByteReader(bytes);
  const header = reader.take(HEADER_BYTES);
  return {
    tags: reader.take(header.readUIntBE(MARK_BYTES, 3)),
    payload: reader.take(reader.left),
    around: (value, tags) => itemOf(value, [{ name: 'tags', value: tags }, ...factsIn(header)]),
  };
}

/** The first property holds the value, and its name is six packed bytes. The others are tags and their versions. */
function fromWrapper({ fields: [first, ...tags] }: ObjectValue): Value | undefined {
  if (!first) return undefined;
  const unescaped = first.name.replace(/\\x([89a-f][\da-f])/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  const packed = Buffer.from(unescaped, unescaped === first.name ? 'utf8' : 'latin1');
  if (packed.length !== 6) return undefined;
  const expiry = packed.readUInt32LE();
  const entries = tags.map(({ name, value }): [Value, Value] => [{ kind: 'string', bytes: Buffer.from(name) }, value]);
  const facts: Field[] = entries.length > 0 ? [{ name: 'tags', value: { kind: 'map', entries } }] : [];
  return itemOf(first.value, expiry === NEVER ? facts : [...facts, expiryAt(WRAPPER_EPOCH + expiry)]);
}

/** Spells out the expiry that Symfony packs into an array's only key, or a property's name. Other values pass. */
export function withSymfonyExpiry(value: Value): Value {
  if (value.kind === 'object' && value.type === WRAPPER_CLASS) return fromWrapper(value) ?? value;
  const [key, held] = (value.kind === 'map' && value.entries.length === 1 && value.entries[0]) || [];
  const marked = key?.kind === 'string' && key.bytes.length === MARK_BYTES && startsMark(key.bytes);
  return marked && held ? itemOf(held, factsIn(key.bytes)) : value;
}
