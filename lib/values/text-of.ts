import { MAX_DECODE_MS, workedMs } from './budget';
import type { Decoded } from './decode';
import type { InnerValues } from './inner-values';
import {
  type Container,
  childOf,
  clip,
  isContainer,
  label,
  MAX_SHOWN_DEPTH,
  type Place,
  Seen,
  scalarText,
  sizeOf,
} from './shown';
import { wholeCharacters } from './utf8';
import type { Scalar, Value } from './value';

export const MAX_TEXT_CHARS = 4 * 2 ** 20;
export const MAX_HEX_BYTES = 64 * 1024;

/** Types that JSON's own lists and strings stand for well enough. */
const PLAIN_TYPES = ['tuple', 'bytes'];

/** Indented JSON, with additions only where JSON has no way to say something. */
class Writer {
  text = '';
  truncated = false;
  private stopped = false;
  private readonly seen = new Seen();
  private readonly deadline = workedMs() + MAX_DECODE_MS;
  private steps = 0;

  constructor(
    private readonly max: number,
    private readonly inner?: InnerValues,
  ) {}

  value(value: Value, place: Place, depth: number, isKey = false): void {
    if (++this.steps % 4096 === 0 && workedMs() > this.deadline) this.stop();
    if (this.stopped) return;
    if (isContainer(value) && depth >= MAX_SHOWN_DEPTH) {
      this.truncated = true;
      this.write('…');
      return;
    }
    const earlier = this.seen.earlier(value, place);
    const held = !isKey && this.inner?.known(value);
    if (earlier) this.write(`<same as ${earlier}>`);
    else if (held) {
      this.write(`<unwrapped ${held.layers.join(', ')}> `);
      this.value(held.value, place, depth);
    } else if (isContainer(value)) this.container(value, place, depth);
    else this.scalar(value, isKey);
  }

  private scalar(value: Scalar, isKey: boolean): void {
    // A character takes up to three bytes for each UTF-16 unit.
    const { text, cut, binary } = scalarText(value, 4 * (this.max - this.text.length + 1));
    const quoted = binary ? `b"${text}"` : JSON.stringify(text);
    if (isKey) this.write(quoted);
    else if (value.kind === 'string') this.write(this.prefix(value.type) + quoted);
    else if (value.kind !== 'name' || !value.type) this.write(text);
    else this.write(value.type === 'symbol' ? text.replace(/^:?/, ':') : `${this.short(value.type)}(${text})`);
    if (cut) this.stop();
  }

  private container(parent: Container, place: Place, depth: number): void {
    const [open, close] = parent.kind === 'list' ? '[]' : '{}';
    const size = sizeOf(parent);
    const indent = `\n${'  '.repeat(depth)}`;
    this.write(`${this.prefix(parent.type)}${open}`);
    for (let at = 0; at < size && !this.stopped; at++) {
      const { key, note, value } = childOf(parent, at);
      const here = { parent: place, key };
      this.write(`${at > 0 ? ',' : ''}${indent}  `);
      if (typeof key === 'object') this.value(key, here, depth + 1, true);
      if (typeof key === 'string') this.write(JSON.stringify(this.short(key)) + (note ? ` (${this.short(note)})` : ''));
      if (typeof key !== 'number') this.write(': ');
      this.value(value, here, depth + 1);
    }
    this.write(`${size > 0 ? indent : ''}${close}`);
  }

  private prefix(type: string | undefined): string {
    return type && !PLAIN_TYPES.includes(type) ? `${this.short(type)} ` : '';
  }

  private short(text: string): string {
    const shown = label(text);
    this.truncated ||= shown !== text;
    return shown;
  }

  private write(text: string): void {
    if (this.stopped) return;
    const room = this.max - this.text.length;
    this.text += clip(text, room);
    if (text.length > room) this.stop();
  }

  private stop(): void {
    this.stopped = true;
    this.truncated = true;
  }
}

const JSON_ESCAPE = /\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|\\u[\da-f]{4}|\\./gi;
const UNREADABLE = /[\p{ASCII}\p{C}\p{Z}]/u;

/** PHP and Python write `ñ` as `\u00f1`, and PHP `/` as `\/`. Spelling those out leaves the same JSON. */
const readableJson = (json: string): string =>
  json.replace(JSON_ESCAPE, (written) => {
    if (written.length === 2) return written === '\\/' ? '/' : written;
    const character = JSON.parse(`"${written}"`) as string;
    return UNREADABLE.test(character) ? written : character;
  });

/** The value as a person would copy it: text and JSON laid out as stored, structures indented, anything else in hex. */
export function textOf(
  { layers, bytes, value, truncated }: Decoded,
  maxChars = MAX_TEXT_CHARS,
): { text: string; truncated: boolean } {
  const last = layers.at(-1);
  if (last === 'text' || last === 'json') {
    const cut = truncated || bytes.length > 3 * maxChars;
    const stored = (cut ? wholeCharacters(bytes.subarray(0, 3 * maxChars)) : bytes).toString();
    const text = clip(stored, maxChars);
    return { text: last === 'json' ? readableJson(text) : text, truncated: cut || stored.length > maxChars };
  }
  if (!value) {
    const shown = Math.min(MAX_HEX_BYTES, Math.floor(maxChars / 2));
    return { text: bytes.toString('hex', 0, shown), truncated: truncated || bytes.length > shown };
  }
  const written = structureText(value, maxChars);
  return { ...written, truncated: truncated || written.truncated };
}

/** Indented. With `inner`, each string that it has unwrapped is marked, and gives way to what it holds. */
export function structureText(
  value: Value,
  maxChars: number,
  inner?: InnerValues,
): { text: string; truncated: boolean } {
  const writer = new Writer(maxChars, inner);
  writer.value(value, null, 0);
  return { text: writer.text, truncated: writer.truncated };
}
