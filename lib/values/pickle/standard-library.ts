import type { Budget } from '../budget';
import { padded, smallInteger, spendOnBytes, spendOnItems, utcOffset } from '../object-graph';
import type { Value } from '../value';

export function textOf(value: Value | undefined, budget: Budget): string | undefined {
  if (value?.kind !== 'string') return undefined;
  spendOnBytes(budget, value.bytes.length);
  return value.bytes.toString();
}

const dateText = (state: Buffer): string =>
  `${padded(state.readUInt16BE(0), 4)}-${padded(state.readUInt8(2) & 0x7f)}-${padded(state.readUInt8(3))}`;

/** The top bit of a time's hour, like that of a datetime's month, is `fold`. */
function timeText(state: Buffer): string {
  const micros = state.readUIntBE(3, 3);
  const clock = [state.readUInt8(0) & 0x7f, state.readUInt8(1), state.readUInt8(2)].map((part) => padded(part));
  return clock.join(':') + (micros ? `.${padded(micros, 6)}` : '');
}

function moment(type: string, [state, zone]: Value[]): Value | undefined {
  if (state?.kind !== 'string') return undefined;
  const { bytes } = state;
  let text: string;
  if (type === 'datetime.date' && bytes.length === 4) text = dateText(bytes);
  else if (type === 'datetime.time' && bytes.length === 6) text = timeText(bytes);
  else if (type === 'datetime.datetime' && bytes.length === 10) {
    text = `${dateText(bytes)}T${timeText(bytes.subarray(4))}`;
  } else return undefined;
  if (!zone) return { kind: 'name', text, type };
  if (zone.kind === 'name' && zone.text.length < 100) {
    return { kind: 'name', text: text + (/^[+-]/.test(zone.text) ? zone.text : `[${zone.text}]`), type };
  }
  const local: Value = { kind: 'name', text, type };
  return labelled(type, ['local', 'tzinfo'], [local, zone]);
}

function labelled(type: string, names: string[], values: Value[]): Value | undefined {
  if (names.length !== values.length) return undefined;
  return { kind: 'object', type, fields: values.map((value, index) => ({ name: names[index] ?? '', value })) };
}

function fixedZone(type: string, delta: Value | undefined): Value | undefined {
  if (delta?.kind !== 'object' || delta.type !== 'datetime.timedelta') return undefined;
  const [days, seconds, micros] = delta.fields.slice(0, 3).map((field) => smallInteger(field.value));
  if (days === undefined || seconds === undefined || micros !== 0) return undefined;
  return { kind: 'name', text: utcOffset(days * 86_400 + seconds), type };
}

/** Before protocol 3, bytes are written as the text that they spell in Latin-1. */
function bytesOf(type: string, [source, encoding]: Value[], budget: Budget): Value | undefined {
  if (!source) return { kind: 'string', bytes: Buffer.alloc(0), type };
  if (source.kind !== 'string') return undefined;
  if (!encoding) return { kind: 'string', bytes: source.bytes, type };
  if (!/^latin-?1$/.test(textOf(encoding, budget) ?? '')) return undefined;
  return { kind: 'string', bytes: Buffer.from(textOf(source, budget) ?? '', 'latin1'), type };
}

function listOf(type: string, source: Value | undefined, budget: Budget): Value | undefined {
  if (source && source.kind !== 'list') return undefined;
  const items = source?.items ?? [];
  spendOnItems(budget, items.length);
  return { kind: 'list', type, items: [...items] };
}

/** Python 2 passes an OrderedDict its pairs; Python 3 sets them afterwards. */
function orderedDict(type: string, source: Value | undefined, budget: Budget): Value | undefined {
  if (source && source.kind !== 'list') return undefined;
  const entries: [Value, Value][] = [];
  for (const pair of source?.items ?? []) {
    budget.spend();
    const [key, value] = pair.kind === 'list' ? pair.items : [];
    if (!key || !value) return undefined;
    entries.push([key, value]);
  }
  return { kind: 'map', type, entries };
}

/** What calling a well-known class would make, worked out from its arguments; undefined for any other call. */
export function standardValue(type: string, args: Value[], budget: Budget): Value | undefined {
  const [first, second] = args;
  const named = (text: string | undefined): Value | undefined =>
    text === undefined ? undefined : { kind: 'name', text, type };
  switch (type) {
    case 'set':
    case 'frozenset':
    case 'collections.deque':
      return listOf(type, first, budget);
    case 'collections.OrderedDict':
      return orderedDict(type, first, budget);
    case 'collections.defaultdict':
      return { kind: 'map', type, entries: [] };
    case '_codecs.encode':
      return second && bytesOf('bytes', args, budget);
    case 'bytes':
    case 'bytearray':
      return bytesOf(type, args, budget);
    case 'datetime.date':
    case 'datetime.time':
    case 'datetime.datetime':
      return moment(type, args);
    case 'datetime.timedelta':
      return labelled(type, ['days', 'seconds', 'microseconds'], args);
    case 'complex':
      return labelled(type, ['real', 'imag'], args);
    case 'datetime.timezone':
      return fixedZone(type, first);
    case 'pytz._UTC':
      return named('+00:00');
    case 'pytz._p':
    case 'zoneinfo.ZoneInfo._unpickle':
    case 'decimal.Decimal':
      return named(textOf(first, budget));
    case 'getattr': {
      // A nested class, a method or an enum's member.
      const attribute = textOf(second, budget);
      if (first?.kind !== 'name' || attribute === undefined) return undefined;
      spendOnBytes(budget, first.text.length);
      return { kind: 'name', text: `${first.text}.${attribute}`, type: 'attribute' };
    }
    default:
      return undefined;
  }
}
