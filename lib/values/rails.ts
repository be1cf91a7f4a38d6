import type { LayerName } from '@/lib/model/layers';
import type { RailsEntry } from '@/lib/model/rails-entry';
import { Budget, undecodable } from './budget';
import { ByteReader } from './byte-reader';
import { startsZlib } from './compression/node-zlib';
import { decodeMarshal } from './marshal/marshal';
import { keyLabel } from './shown';
import type { Field, Value } from './value';

const ENTRY = 'ActiveSupport::Cache::Entry';
const COMPRESSED = 0x80;
const SERIALIZED = 1;
const LAST_STRING_TYPE = 4;
const LAST_DATE_MS = 8.64e15;

/** Bytes that an entry holds, their layers as far as it tells, and the entry around whatever they decode to. */
export interface Envelope {
  payload: Buffer;
  layers: LayerName[];
  around(value: Value): Value;
}

const startsWith = (bytes: Buffer, start: string) => bytes.toString('latin1', 0, start.length) === start;
const entryOf = (fields: Field[]): Value => ({ kind: 'object', type: ENTRY, fields });

/** Rails 6.1 marshals the entry itself; a compressed one holds zlib around more Marshal. */
export function compressedEntry(entry: Value): Envelope | null {
  if (entry.kind !== 'object' || entry.type !== ENTRY) return null;
  const named = (name: string) => entry.fields.find((field) => field.name.replace('@', '') === name);
  const [held, compressed] = [named('value'), named('compressed')?.value];
  if (held?.value.kind !== 'string' || compressed?.kind !== 'boolean' || !compressed.value) return null;
  return {
    payload: held.value.bytes,
    layers: ['zlib', 'marshal'],
    around: (value) => entryOf(entry.fields.map((field) => (field === held ? { ...field, value } : field))),
  };
}

const starts70 = (bytes: Buffer) =>
  startsWith(bytes, '\0\x04\x08[') || (bytes[0] === 1 && bytes[1] === 0x78 && startsZlib(bytes.subarray(1)));

function starts71(bytes: Buffer): boolean {
  const type = (bytes[2] ?? 0) & ~COMPRESSED;
  return startsWith(bytes, '\0\x11') && type >= SERIALIZED && type <= LAST_STRING_TYPE;
}

export const startsRails = (bytes: Buffer): boolean => starts70(bytes) || starts71(bytes);

/** Rails 7.0: a byte that says whether it is compressed, then a marshalled `[value, expires_at, version]`. */
const open70 = (bytes: Buffer): Envelope => ({
  payload: bytes.subarray(1),
  layers: bytes[0] === 1 ? ['zlib', 'marshal'] : ['marshal'],
  around: (packed) => {
    if (packed.kind !== 'list' || packed.items.length > 3) return packed;
    return entryOf(
      ['@value', '@expires_at', '@version'].map((name, at) => ({ name, value: packed.items[at] ?? { kind: 'null' } })),
    );
  },
});

/** A version that is not in UTF-8, as one made from a number is not, is marshalled. */
const versionOf = (bytes: Buffer): Value =>
  startsWith(bytes, '\x04\x08') ? decodeMarshal(bytes, new Budget()) : { kind: 'string', bytes };

/** Rails 7.1: signature, type, expiry as a double, the version after its length, then the payload. */
function open71(bytes: Buffer): Envelope {
  const reader = new ByteReader(bytes);
  const header = reader.take(15);
  const [expiresAt, versionLength] = [header.readDoubleLE(3), header.readInt32LE(11)];
  const version: Value = versionLength < 0 ? { kind: 'null' } : versionOf(reader.take(versionLength));
  const expiry: Value = expiresAt < 0 ? { kind: 'null' } : { kind: 'number', text: String(expiresAt) };
  return {
    payload: reader.take(reader.left),
    // The compressor and the serializer are the application's choice, and a string may be anything.
    layers: [],
    around: (value) =>
      entryOf([
        { name: '@value', value },
        { name: '@expires_at', value: expiry },
        { name: '@version', value: version },
      ]),
  };
}

export function openRails(bytes: Buffer): Envelope {
  if (!startsRails(bytes)) throw undecodable('It does not start as an entry does.');
  return starts71(bytes) ? open71(bytes) : open70(bytes);
}

/** The expiry and version that Rails goes by; undefined if the value is no entry. */
export function railsEntryOf(entry: Value | null, now = Date.now()): RailsEntry | undefined {
  if (entry?.kind !== 'object' || entry.type !== ENTRY) return undefined;
  const field = (name: string) => entry.fields.find((each) => each.name === name)?.value;
  const msOf = (name: string) => {
    const seconds = field(name);
    return seconds?.kind === 'number' ? Number(seconds.text) * 1000 : Number.NaN;
  };
  // Rails 7 writes the 6.1 format with a creation time of 0, so the sum holds for it too.
  const time = field('@expires_at') ? msOf('@expires_at') : msOf('@created_at') + msOf('@expires_in');
  const expiresAt = Math.abs(time) <= LAST_DATE_MS ? Math.round(time) : null;
  const version = field('@version');
  return {
    expiresAt,
    leftSec: expiresAt === null ? null : Math.ceil((expiresAt - now) / 1000),
    version: version && version.kind !== 'null' ? keyLabel(version) : null,
  };
}
