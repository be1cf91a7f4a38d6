import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { isFault } from '@/lib/model/fault';
import { type Budget, undecodable } from './budget';
import type { Part } from './compression/output';
import { shortened } from './numbers';
import { numberValue } from './object-graph';
import { isPlainText } from './utf8';
import type { MapValue, Value } from './value';

/** How unlikely each sign of a message is in chance bytes, in bits, and how many bits make one believable. */
const EVIDENCE = { nextField: 4, string: 3, character: 1.4, enough: 16 };
const MAX_FIELD_STEP = 3;
const NEWLINE = 0x0a;

const isReadable = (bytes: Buffer) => isPlainText({ bytes, truncated: false });

/** A string, a message, bytes and packed numbers are all written alike. */
function delimited(bytes: Buffer, budget: Budget): Value {
  const readable = isReadable(bytes);
  // A message whose field 1 is a long string reads as text after a newline.
  if (readable && bytes[0] !== NEWLINE) return { kind: 'string', bytes };
  try {
    return decodeProtobuf(bytes, budget);
  } catch (error) {
    if (!isFault(error, 'bad-reply')) throw error;
    return { kind: 'string', bytes, ...(!readable && { type: 'bytes' }) };
  }
}

/** Only the schema says whether these bytes are an integer or a float, so both are shown. */
function fixed(bytes: Buffer): Value {
  const both =
    bytes.length === 4
      ? [bytes.readInt32LE(), shortened(bytes.readFloatLE())]
      : [bytes.readBigInt64LE(), bytes.readDoubleLE()];
  return { kind: 'name', type: `fixed${bytes.length * 8}`, text: both.join(' or ') };
}

function readFields(reader: BinaryReader, budget: Budget, group?: number): MapValue {
  const entries: MapValue['entries'] = [];
  while (group !== undefined || reader.pos < reader.len) {
    const [field, type] = reader.tag();
    if (type === WireType.EndGroup) {
      if (field === group) break;
      throw undecodable('A group ends that did not start.');
    }
    const value = budget.nested(() => {
      if (type === WireType.Varint) return numberValue(BigInt(reader.int64()));
      if (type === WireType.StartGroup) return readFields(reader, budget, field);
      // The reader hands out views of the Buffer that it was given.
      if (type === WireType.LengthDelimited) return delimited(reader.bytes() as Buffer, budget);
      return fixed(reader.skip(type) as Buffer);
    });
    entries.push([numberValue(field), value]);
  }
  return { kind: 'map', entries };
}

/** Fields by number, in the order written. A repeated field is a repeated key. */
export function decodeProtobuf(data: Buffer, budget: Budget): Value {
  try {
    return readFields(new BinaryReader(data), budget);
  } catch (error) {
    throw isFault(error) ? error : undecodable('A field is malformed or ends early.');
  }
}

function evidenceIn(value: Value): number {
  if (value.kind === 'string') {
    return value.type || value.bytes.length === 0 ? 0 : EVIDENCE.string + EVIDENCE.character * value.bytes.length;
  }
  if (value.kind !== 'map') return 0;
  let [bits, previous] = [0, 0];
  for (const [key, held] of value.entries) {
    const field = key.kind === 'number' ? Number(key.text) : 0;
    if (field > previous && field <= previous + MAX_FIELD_STEP) bits += EVIDENCE.nextField;
    bits += evidenceIn(held);
    if (bits >= EVIDENCE.enough) break;
    previous = field;
  }
  return bits;
}

/** Many bytes parse as a message. Real ones number their fields upwards in small steps, and most hold text. */
export const isLikelyMessage = (value: Value): boolean => evidenceIn(value) >= EVIDENCE.enough;

export const startsProtobuf = (part: Part): boolean => {
  const field = (part.bytes[0] ?? 0) >> 3;
  return field >= 1 && field <= MAX_FIELD_STEP && !isPlainText(part);
};
