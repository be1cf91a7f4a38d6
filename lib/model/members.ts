import { z } from 'zod';
import { Guessed, LayerName } from './layers';
import { Figure } from './metrics';

export const CollectionType = z.enum(['hash', 'list', 'set', 'zset', 'stream']);
export type CollectionType = z.infer<typeof CollectionType>;

/** Bytes on their way in. */
export const Bytes = z.union([z.strictObject({ text: z.string() }), z.strictObject({ base64: z.base64() })]);
export type Bytes = z.infer<typeof Bytes>;

/** Bytes on their way out. */
export const Cell = z.object({
  text: z.string().describe('For display; exact unless `binary` or `truncated`'),
  base64: z.string().nullable().describe('The exact bytes; null when truncated'),
  bytes: z.number(),
  binary: z.boolean(),
  truncated: z.boolean(),
  digest: z.string().optional().describe('Stands for all the bytes when truncated'),
  decoded: z
    .object({ layers: z.array(LayerName), guessed: Guessed, text: z.string(), truncated: z.boolean() })
    .optional()
    .describe('Set when the bytes are compressed or serialized'),
});
export type Cell = z.infer<typeof Cell>;

export const MemberRef = z
  .string()
  .max(2048)
  .describe('From a page of members. It finds one again, however long its name');

export const Member = z.object({
  ref: MemberRef,
  name: Cell.describe("A hash's field, a set's or sorted set's member, a list's index or a stream entry's id"),
  value: Cell.nullable().describe("A hash's or list's value, a sorted set's score; for a stream, its fields as JSON"),
  ttlSec: z.number().optional().describe("A hash field's own TTL, or -1 for none. Left out where it cannot be read"),
  fields: z
    .array(z.object({ name: Cell, value: Cell }))
    .optional()
    .describe("A stream entry's first 100 fields"),
  fieldCount: z.number().optional(),
});
export type Member = z.infer<typeof Member>;

export const MemberChoice = z.object({
  contains: z
    .string()
    .max(1024)
    .optional()
    .describe(
      'Only members whose stored bytes hold this text, taken literally. A page may then be empty and have a cursor',
    ),
  order: z
    .enum(['asc', 'desc', 'auto'])
    .optional()
    .describe('Default: `asc`. `auto` is `desc` for a stream. Hashes and sets have no order'),
  from: z.string().max(64).optional().describe('The index, score or id to start at, unless there is a cursor'),
});
export type MemberChoice = z.infer<typeof MemberChoice>;

export const MemberPage = z.object({
  type: CollectionType,
  total: Figure,
  members: z.array(Member),
  scanned: z.number().describe('How many members were looked at for this page'),
  cursor: z.string().nullable().describe('Gives the next page; null after the last'),
});
export type MemberPage = z.infer<typeof MemberPage>;

export const MemberChange = z.strictObject({
  op: z.enum(['add', 'edit', 'remove', 'expire']),
  type: CollectionType.describe('Refused with 409 if the key has another type by now'),
  name: Bytes.optional().describe('As in Member. Left out to add to a list or a stream'),
  value: Bytes.optional().describe('As in Member'),
  was: Bytes.optional().describe('The value that was read. An edit or removal gets 409 if it has changed since'),
  wasDigest: z.string().max(128).optional().describe('In place of `was`, the `digest` of a truncated value'),
  ttlSec: z.number().optional(),
  create: z.boolean().optional().describe('Lets `add` create the key'),
});
export type MemberChange = z.infer<typeof MemberChange>;
