import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { keyNameOf } from '@/lib/model/key-name';
import type { Cell, Member } from '@/lib/model/members';
import type { RawMember } from './member-walk';

const MAX_CELL_BYTES = 64 * 1024;
const MAX_LISTED_FIELDS = 100;
/** A longer name would not fit in a URL. */
export const MAX_SPELLED_NAME_BYTES = 1024;

export const digestOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('base64url');
const textOf = (whole: Buffer, shown = whole) => (isUtf8(whole) ? shown.toString() : keyNameOf(shown));

function cellOf(whole: Buffer): Cell {
  const shown = whole.subarray(0, MAX_CELL_BYTES);
  const cell = { text: textOf(whole, shown), bytes: whole.length, binary: !isUtf8(whole) };
  return shown.length < whole.length
    ? { ...cell, base64: null, truncated: true, digest: digestOf(whole) }
    : { ...cell, base64: whole.toString('base64'), truncated: false };
}

/** Written out by hand, since an entry can hold a field twice. */
export function jsonOf(fields: Buffer[][]): Buffer {
  const parts = fields.map((field) => field.map((part) => JSON.stringify(textOf(part))).join(':'));
  return Buffer.from(`{${parts.join(',')}}`);
}

/** How a member is found again: by its name, or by a long name's digest and the step that gave it. */
type Ref = { bytes: number } & ({ name: Buffer } | { digest: string; step: string });

export function parseRef(ref: string): Ref | null {
  const [, bytes, name, step] = /^(\d{1,12})\.([\w-]*)(?:\.(\d{1,20}))?$/.exec(ref) ?? [];
  if (name === undefined) return null;
  return { bytes: Number(bytes), ...(step ? { digest: name, step } : { name: Buffer.from(name, 'base64url') }) };
}

export const sizeOf = ({ name, value, fields = [] }: RawMember): number =>
  fields.flat().reduce((sum, part) => sum + part.length, name.length + (value?.length ?? 0));

/** `step` is where an ascending walk meets the member. */
export function memberOf(raw: RawMember, step: string): Member {
  const { name, fields } = raw;
  const value = fields ? jsonOf(fields) : raw.value;
  const place = name.length > MAX_SPELLED_NAME_BYTES ? `${digestOf(name)}.${step}` : name.toString('base64url');
  return {
    ref: `${sizeOf(raw)}.${place}`,
    name: cellOf(name),
    value: value && cellOf(value),
    fields: fields?.slice(0, MAX_LISTED_FIELDS).map((field) => ({ name: cellOf(field[0]), value: cellOf(field[1]) })),
    fieldCount: fields?.length,
  };
}
