import { SequenceEvents } from 'cbor2/decoder';
import { type Budget, undecodable } from './budget';
import { shortened, timeAt } from './numbers';
import { bigInteger, numberValue, unsignedOf, uuidText } from './object-graph';
import type { Value } from './value';

const [BYTES, TEXT, ARRAY, MAP, TAG, SIMPLE] = [2, 3, 4, 5, 6, 7];
const [HALF_FLOAT, FLOAT, INDEFINITE] = [25, 26, 31];
const TAGS = { dateText: 0, epoch: 1, bignum: 2, negativeBignum: 3, uuid: 37, set: 258, selfDescribed: 55799 };

/** Tags that are not known here keep their number around what they hold. */
function tagged(tag: number | bigint, value: Value, budget: Budget): Value {
  if (tag === TAGS.selfDescribed) return value;
  if (tag === TAGS.set && value.kind === 'list' && !value.type) return { ...value, type: 'set' };
  if (value.kind === 'string' && value.type === 'bytes') {
    const { bytes } = value;
    if (tag === TAGS.bignum) return bigInteger(unsignedOf(bytes), false, budget);
    if (tag === TAGS.negativeBignum) return bigInteger(unsignedOf(bytes) + 1n, true, budget);
    if (tag === TAGS.uuid && bytes.length === 16)
      return { kind: 'name', type: 'UUID', text: uuidText(unsignedOf(bytes)) };
  } else if (tag === TAGS.dateText && value.kind === 'string') return { ...value, type: 'date' };
  const whole = tag === TAGS.epoch && value.kind === 'number' && /^-?\d+$/.test(value.text);
  return (
    (whole ? timeAt(Number(value.text) * 1000) : undefined) ?? { kind: 'list', type: `tag ${tag}`, items: [value] }
  );
}

function simple(value: unknown, width: number): Value {
  if (typeof value === 'number') return numberValue(width === FLOAT ? shortened(value) : value);
  if (typeof value === 'boolean') return { kind: 'boolean', value };
  if (value === null) return { kind: 'null' };
  if (value === undefined) return { kind: 'name', text: 'undefined' };
  return { kind: 'name', type: 'simple', text: String((value as { value: number }).value) };
}

/** Built from the library's events and not its objects, which lose repeated keys and know no cap but depth. */
export function decodeCbor(data: Buffer, budget: Budget): Value {
  const events = new SequenceEvents(data);

  function peek() {
    try {
      return events.peek();
    } catch {
      throw undecodable('An item is malformed or ends early.');
    }
  }

  function members<Member>(count: number, readOne: () => Member): Member[] {
    const found: Member[] = [];
    const ended = () => peek()?.[0] === SIMPLE && peek()?.[1] === INDEFINITE;
    while (count === Infinity ? !ended() : found.length < count) found.push(readOne());
    if (count === Infinity) events.read();
    return found;
  }

  function piece(): Buffer {
    const value = read();
    if (value.kind !== 'string') throw undecodable('A string holds something else.');
    return value.bytes;
  }

  function item(): Value {
    const event = peek();
    if (!event) throw undecodable('It ends early.');
    events.read();
    const [major, width, value, at] = event;
    if (major === ARRAY) return { kind: 'list', items: members(Number(value), read) };
    if (major === MAP) return { kind: 'map', entries: members(Number(value), () => [read(), read()]) };
    if (major === TAG) return tagged(value as number | bigint, read(), budget);
    if (major === BYTES || major === TEXT) {
      const bytes =
        width === INDEFINITE ? Buffer.concat(members(Infinity, piece)) : Buffer.from(value as string | Uint8Array);
      return { kind: 'string', bytes, ...(major === BYTES && { type: 'bytes' }) };
    }
    if (major !== SIMPLE) return numberValue(value as number | bigint);
    // The library passes on a stray break, and reads a half float past the end.
    if (width === INDEFINITE || (width === HALF_FLOAT && at + 3 > data.length)) throw undecodable('It ends early.');
    return simple(value, width);
  }

  const read = (): Value => budget.nested(item);
  const value = read();
  if (peek()) throw undecodable('Something follows the value.');
  return value;
}
