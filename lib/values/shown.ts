import { isUtf8 } from 'node:buffer';
import { wholeCharacters } from './utf8';
import type { Scalar, Value } from './value';

export const MAX_SHOWN_DEPTH = 100;
const MAX_LABEL_CHARS = 256;
const SHORT_SCALAR = 64;
const MAX_REPEATED_CHARS = 16 * 1024;

export type Container = Exclude<Value, Scalar>;

export const isContainer = (value: Value): value is Container =>
  value.kind === 'list' || value.kind === 'map' || value.kind === 'object';

export function sizeOf(value: Value): number {
  if (value.kind === 'list') return value.items.length;
  if (value.kind === 'map') return value.entries.length;
  if (value.kind === 'object') return value.fields.length;
  if (value.kind === 'string') return value.bytes.length;
  return 'text' in value ? value.text.length : 0;
}

export function childOf(parent: Container, at: number): { key: Value | string | number; note?: string; value: Value } {
  const missing: Value = { kind: 'null' };
  if (parent.kind === 'list') return { key: at, value: parent.items[at] ?? missing };
  if (parent.kind === 'map') {
    const [key, value] = parent.entries[at] ?? [missing, missing];
    return { key, value };
  }
  const field = parent.fields[at];
  return { key: field?.name ?? '', note: field?.note, value: field?.value ?? missing };
}

/** At most `max` UTF-16 units, never half a character. */
export const clip = (text: string, max: number): string =>
  text.length <= max ? text : text.slice(0, Math.max(max, 0)).replace(/[\ud800-\udbff]$/, '');

/** A class, a field's name or a path. The stored value may share these, so each is kept short. */
export const label = (text: string): string =>
  text.length > MAX_LABEL_CHARS ? `${clip(text, MAX_LABEL_CHARS)}…` : text;

const escapeByte = (char: string) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;

/** A scalar's first `max` bytes as text. Bytes that are not UTF-8 are written as `\xNN`. */
export function scalarText(value: Scalar, max: number): { text: string; cut: boolean; binary?: boolean } {
  if (value.kind === 'null') return { text: 'null', cut: false };
  if (value.kind === 'boolean') return { text: String(value.value), cut: false };
  const cut = sizeOf(value) > max;
  if (value.kind !== 'string') return { text: clip(value.text, max), cut };
  const bytes = cut ? wholeCharacters(value.bytes.subarray(0, Math.max(max, 0))) : value.bytes;
  if (isUtf8(bytes)) return { text: bytes.toString(), cut };
  const shown = bytes.subarray(0, Math.ceil(max / 4));
  const text = shown.toString('latin1').replace(/[^ -~]|["\\]/g, escapeByte);
  return { text, cut: shown.length < value.bytes.length, binary: true };
}

/** A key in a few words: a tuple or an object as a key shows one level. */
export function keyLabel(key: Value | string | number): string {
  if (typeof key !== 'object') return label(String(key));
  if (!isContainer(key)) {
    const { text, cut } = scalarText(key, MAX_LABEL_CHARS);
    return cut ? `${text}…` : text;
  }
  const parts = Array.from({ length: Math.min(sizeOf(key), 8) }, (_, at) => {
    const { value } = childOf(key, at);
    return isContainer(value) ? '…' : keyLabel(value);
  });
  return label(`${label(key.type ?? '')}(${parts.join(', ')}${sizeOf(key) > parts.length ? ', …' : ''})`);
}

/** Where a value is. Its path is only spelled out when something refers to it. */
export type Place = { parent: Place; key: Value | string | number } | null;

function pathOf(place: Place): string {
  let path = '';
  for (let at = place; at; at = at.parent) {
    if (path.length > MAX_LABEL_CHARS) return `…${path}`;
    const key = keyLabel(at.key);
    path = (/^\d+$/.test(key) ? `[${key}]` : /^[@\w]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`) + path;
  }
  return `$${path}`;
}

/** Remembers what has been shown, so that sharing cannot multiply output. */
export class Seen {
  private readonly places = new Map<object, Place>();
  private repeated = 0;

  /** The path at which `value` is already shown, or null if it is to be shown here. */
  earlier(value: Value, place: Place): string | null {
    const size = sizeOf(value);
    if (size <= (isContainer(value) ? 0 : SHORT_SCALAR)) return null;
    const identity = value.kind === 'string' ? value.bytes : value;
    const first = this.places.get(identity);
    if (first === undefined) {
      this.places.set(identity, place);
      return null;
    }
    // Serializers share equal strings unasked, so a few repeats are spelled out.
    if (isContainer(value) || this.repeated + size > MAX_REPEATED_CHARS) return pathOf(first);
    this.repeated += size;
    return null;
  }
}
