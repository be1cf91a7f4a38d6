import { padded, smallInteger, utcOffset } from '../object-graph';
import type { Field, Value } from '../value';

const JULIAN_DAY_OF_1970 = 2_440_588;
/** Ruby's names for the encodings that the WHATWG labels spell otherwise. */
const LABELS = new Map([
  ['CP932', 'shift_jis'],
  ['CP949', 'euc-kr'],
  ['eucJP-ms', 'euc-jp'],
  ['macRoman', 'macintosh'],
]);

/** The text in UTF-8, or undefined if the encoding is unknown or the bytes are not in it. */
export function toUtf8(bytes: Buffer, encoding: string): Buffer | undefined {
  // TextDecoder reads this label as Windows-1252.
  if (encoding === 'ISO-8859-1') return Buffer.from(bytes.toString('latin1'));
  try {
    const decoder = new TextDecoder(LABELS.get(encoding) ?? encoding, { fatal: true, ignoreBOM: true });
    // Streamed, because some Node releases take a one-call shortcut that reads Windows-1252 as Latin-1.
    return Buffer.from(decoder.decode(bytes, { stream: true }) + decoder.decode());
  } catch {
    return undefined;
  }
}

function isoText(ms: number): string | undefined {
  const date = new Date(ms);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().slice(0, -5);
}

/** Two little-endian words of bit fields in UTC; the offset and the nanoseconds are variables beside them. */
function timeText(bytes: Buffer, variables: Field[]): string | undefined {
  if (bytes.length !== 8) return undefined;
  const variable = (name: string) => smallInteger(variables.find((field) => field.name === name)?.value);
  const [high, low] = [bytes.readUInt32LE(0), bytes.readUInt32LE(4)];
  const isPacked = high >>> 31 === 1;
  const day = Date.UTC(1900 + ((high >>> 14) & 0xffff), (high >>> 10) & 15, (high >>> 5) & 31, high & 31);
  const ms = isPacked ? day + (low >>> 26) * 60_000 + ((low >>> 20) & 63) * 1000 : high * 1000;
  const nanos = (low & 0xfffff) * 1000 + Math.floor((variable('nano_num') ?? 0) / (variable('nano_den') || 1));
  const offset = variable('offset');
  const clock = isoText(ms + (offset ?? 0) * 1000);
  const fraction = nanos ? `.${padded(nanos, 9).replace(/0+$/, '')}` : '';
  return clock && clock + fraction + (offset === undefined ? 'Z' : utcOffset(offset));
}

/** What a class's `_dump` wrote. */
export function userDefined(type: string, bytes: Buffer, variables: Field[]): Value {
  let text: string | undefined;
  if (type === 'Time') text = timeText(bytes, variables);
  // A BigDecimal's digits follow its precision.
  if (type === 'BigDecimal') text = /^\d+:(.+)$/.exec(bytes.toString('latin1'))?.[1];
  if (text === undefined) {
    return { kind: 'object', type, fields: [{ name: 'data', value: { kind: 'string', bytes } }, ...variables] };
  }
  const value: Value = { kind: 'name', text, type };
  const own = variables.filter((field) => field.name.startsWith('@'));
  return own.length > 0 ? { kind: 'object', type, fields: [{ name: 'value', value }, ...own] } : value;
}

/** What a well-known class's `marshal_dump` returned; undefined for any other. */
export function userMarshalled(type: string, data: Value): Value | undefined {
  if (data.kind !== 'list' || data.items.length > 6) return undefined;
  const [first, second, ...rest] = data.items.map(smallInteger);
  if (second === undefined) return undefined;
  if (type === 'Rational' && first !== undefined) return { kind: 'name', text: `${first}/${second}`, type };
  // Before the reform of 1582 a Date is in the Julian calendar.
  if (type !== 'Date' || first !== 0 || second < 2_299_161 || rest.slice(0, 3).some((part) => part !== 0)) {
    return undefined;
  }
  const text = isoText((second - JULIAN_DAY_OF_1970) * 86_400_000)?.split('T')[0];
  return text === undefined ? undefined : { kind: 'name', text, type };
}
