import type { Budget } from '../budget';
import { bigInteger, padded, smallInteger, spendOnBytes, spendOnItems, unsignedOf, uuidText } from '../object-graph';
import type { Field, Value } from '../value';

/** What one class of an object's hierarchy wrote: its fields, then whatever its `writeObject` added. */
export interface ClassData {
  name: string;
  fields: Field[];
  extra: (Value | Buffer)[];
}

const BOXED = /^java\.lang\.(Boolean|Byte|Character|Short|Integer|Long|Float|Double)$/;
const LISTS = /^java\.util\.(ArrayList|LinkedList|ArrayDeque|HashSet|PriorityQueue|concurrent\.CopyOnWriteArrayList)$/;
const MAPS = /^java\.util\.(HashMap|TreeMap|Hashtable|IdentityHashMap|EnumMap)$/;

const isBlock = (item: Value | Buffer): item is Buffer => Buffer.isBuffer(item);

function mapOf(type: string, items: Value[]): Value | undefined {
  const entries: [Value, Value][] = [];
  for (let index = 0; index < items.length; index += 2) {
    const [key, value] = [items[index], items[index + 1]];
    if (!key || !value) return undefined;
    entries.push([key, value]);
  }
  return { kind: 'map', type, entries };
}

function instant(type: string, ms: number, nanos?: number): Value | undefined {
  const date = new Date(ms);
  if (Number.isNaN(date.getTime())) return undefined;
  const text = date.toISOString();
  return { kind: 'name', text: nanos ? `${text.slice(0, -4)}${padded(nanos, 9)}Z` : text, type };
}

function decimal(
  type: string,
  unscaled: Value | undefined,
  scale: number | undefined,
  budget: Budget,
): Value | undefined {
  if (unscaled?.kind !== 'number' || scale === undefined) return undefined;
  spendOnBytes(budget, unscaled.text.length);
  if (!/^-?\d+$/.test(unscaled.text)) return undefined;
  if (scale === 0) return { kind: 'name', text: unscaled.text, type };
  if (scale < 0 || scale > 100) return { kind: 'name', text: `${unscaled.text}E${-scale}`, type };
  const sign = unscaled.text.startsWith('-') ? '-' : '';
  const digits = unscaled.text.slice(sign.length).padStart(scale + 1, '0');
  return { kind: 'name', text: `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`, type };
}

/** The java.time classes share one stand-in, whose first byte says which it is. */
function javaTime(block: Buffer): Value | undefined {
  if (block[0] === 2 && block.length === 13) {
    return instant('java.time.Instant', Number(block.readBigInt64BE(1)) * 1000, block.readUInt32BE(9));
  }
  if (block[0] !== 3 || block.length !== 7 || block.readInt32BE(1) < 0) return undefined;
  const text = `${padded(block.readInt32BE(1), 4)}-${padded(block.readUInt8(5))}-${padded(block.readUInt8(6))}`;
  return { kind: 'name', text, type: 'java.time.LocalDate' };
}

function uuid(type: string, halves: (Value | undefined)[]): Value | undefined {
  let bits = 0n;
  for (const half of halves) {
    if (half?.kind !== 'number' || !/^-?\d{1,19}$/.test(half.text)) return undefined;
    bits = (bits << 64n) | BigInt.asUintN(64, BigInt(half.text));
  }
  return { kind: 'name', text: uuidText(bits), type };
}

/** The plain value behind one class of the JDK; undefined for any other class, or for data that does not fit it. */
export function standardValue(type: string, { name, fields, extra }: ClassData, budget: Budget): Value | undefined {
  if (!name.startsWith('java.')) return undefined;
  const field = (wanted: string) => fields.find((each) => each.name === wanted)?.value;
  const items = extra.filter((item): item is Value => !isBlock(item));
  const block = extra.find(isBlock) ?? Buffer.alloc(0);
  const listOf = (array: Value | undefined, size?: number): Value | undefined => {
    if (array?.kind !== 'list') return undefined;
    spendOnItems(budget, array.items.length);
    return { kind: 'list', type, items: array.items.slice(0, size) };
  };

  if (BOXED.test(name)) return field('value');
  if (LISTS.test(name)) return { kind: 'list', type, items };
  if (MAPS.test(name)) return mapOf(type, items);
  switch (name) {
    case 'java.util.TreeSet': // Its comparator comes first.
      return { kind: 'list', type, items: items.slice(1) };
    case 'java.util.concurrent.ConcurrentHashMap': // Two nulls end it.
      return mapOf(type, items.slice(0, -2));
    case 'java.util.Vector':
      return listOf(field('elementData'), smallInteger(field('elementCount')));
    case 'java.util.Arrays$ArrayList':
      return listOf(field('a'));
    case 'java.util.CollSer': {
      // The stand-in for List.of, Set.of and Map.of.
      const tag = (smallInteger(field('tag')) ?? 0) & 0xff;
      if (tag === 3) return mapOf('java.util.Map', items);
      return { kind: 'list', type: tag === 2 ? 'java.util.Set' : 'java.util.List', items };
    }
    case 'java.util.Date':
      return block.length === 8 ? instant(type, Number(block.readBigInt64BE())) : undefined;
    case 'java.time.Ser':
      return javaTime(block);
    case 'java.util.UUID':
      return uuid(type, [field('mostSigBits'), field('leastSigBits')]);
    case 'java.math.BigInteger': {
      const magnitude = field('magnitude');
      if (magnitude?.kind !== 'string') return undefined;
      spendOnBytes(budget, magnitude.bytes.length);
      return bigInteger(unsignedOf(magnitude.bytes), smallInteger(field('signum')) === -1, budget);
    }
    case 'java.math.BigDecimal':
      return decimal(type, field('intVal'), smallInteger(field('scale')), budget);
    default:
      return undefined;
  }
}
