import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import type { KeyCopy } from '@/lib/engines/key-writer';
import { Fault } from '@/lib/model/fault';
import { Db } from '@/lib/model/keys';

/** The lines of an export, as docs/keys.md describes them. */

export const FORMAT = { format: 'cachescope-keys', version: 1 } as const;

/** Longer values go as base64, whose length does not depend on what they hold. */
const MAX_TEXT_BYTES = 2 ** 20;
/** Earlier than 1973: such a time was written in seconds. */
const EARLIEST_EXPIRY = 1e11;

const Text = z.string().refine((text) => !/\p{Cs}/u.test(text), 'Holds half of a surrogate pair');

const Header = z.object({
  format: z.literal(FORMAT.format),
  version: z.int().min(1),
  cluster: z.string().max(200).optional(),
  engine: z.string().max(200).optional(),
  db: Db.nullish(),
});

/** Strict, so that a misspelt `expiresAt` does not make a key permanent. */
const KeyLine = z
  .strictObject({
    name: Text.optional(),
    id: z.base64url().optional(),
    node: z.string().optional(),
    type: z.string().max(64).default('string'),
    flags: z.uint32().nullable().default(null),
    expiresAt: z.int().min(EARLIEST_EXPIRY, 'Must be Unix milliseconds, or null').nullable().default(null),
    text: Text.optional(),
    base64: z.string().optional(),
  })
  .refine(({ name, id }) => (name === undefined) !== (id === undefined), 'Needs either name or id')
  .refine(({ text, base64 }) => (text === undefined) !== (base64 === undefined), 'Needs either text or base64')
  .refine(({ type, text }) => type === 'string' || text === undefined, 'Only the type "string" can have text');

const Closing = z.object({ end: z.literal(true), keys: z.int().min(0), complete: z.boolean() });
export type Closing = z.infer<typeof Closing>;

export type Line = { copy: KeyCopy; origin: string | undefined } | { closing: Closing } | { problem: string };

/** In ASCII alone, which survives any code page that a shell or an editor saves it in. */
export const lineOf = (fields: object): string =>
  `${JSON.stringify(fields).replace(/[\u007f-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;

export function keyLineOf({ key, type, flags, expiresAt, data }: KeyCopy, node: string): string {
  const isText = type === 'string' && data.length <= MAX_TEXT_BYTES && isUtf8(data);
  return lineOf({
    ...(isUtf8(key) ? { name: key.toString() } : { id: key.toString('base64url') }),
    node,
    type,
    flags,
    expiresAt,
    ...(isText ? { text: data.toString() } : { base64: data.toString('base64') }),
  });
}

/** The parser's own message is dropped, since it quotes the line, and so a value. */
function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const causesOf = ({ issues }: z.ZodError) =>
  issues
    .map(({ path, message }) => [...path, message].join(': '))
    .join('; ')
    .slice(0, 200);

export function parseHeader(text: string): z.infer<typeof Header> {
  const { data: header, error } = Header.safeParse(jsonOf(text));
  if (header?.version === FORMAT.version) return header;
  if (error?.issues.every(({ path: [field] }) => field !== undefined && field !== 'format')) {
    throw new Fault('bad-request', `The export's first line is damaged. ${causesOf(error)}.`);
  }
  throw new Fault(
    'bad-request',
    header
      ? `This file has format version ${header.version}, and this Cachescope reads version ${FORMAT.version}. Upgrade Cachescope to import it.`
      : `This is not a Cachescope export: it must be uncompressed JSON Lines that begin with ${JSON.stringify(FORMAT)}.`,
  );
}

export function parseLine(source: string): Line {
  const json = jsonOf(source);
  if (typeof json !== 'object' || json === null) return { problem: 'Not a JSON object on one line.' };
  if ('format' in json) return { problem: 'A second header. Import one export at a time.' };
  const { data: fields, error } = 'end' in json ? Closing.safeParse(json) : KeyLine.safeParse(json);
  if (!fields) return { problem: `${causesOf(error)}.` };
  if ('end' in fields) return { closing: fields };
  const { name, id = '', node, type, flags, expiresAt, text, base64 = '' } = fields;
  const data = text === undefined ? Buffer.from(base64, 'base64') : Buffer.from(text);
  // Node skips what it cannot decode.
  if (text === undefined && data.toString('base64') !== base64) return { problem: 'base64: Not valid base64.' };
  const key = name === undefined ? Buffer.from(id, 'base64url') : Buffer.from(name);
  return { copy: { key, type, data, flags, expiresAt }, origin: node };
}
