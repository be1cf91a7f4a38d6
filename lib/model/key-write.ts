import { z } from 'zod';
import { Key, KeyQuery, NEVER_EXPIRES } from './keys';
import { MemberChange, MemberChoice, MemberRef } from './members';

export const MAX_TTL_SEC = 3650 * 86_400;
export const MAX_FLAGS = 2 ** 32 - 1;

/** 0 is "never" to memcached and "now" to Redis, so it is refused rather than guessed at. */
export const TtlSec = z
  .number()
  .int()
  .max(MAX_TTL_SEC, 'A TTL is at most 3,650 days')
  .refine((ttlSec) => ttlSec > 0 || ttlSec === NEVER_EXPIRES, 'Give seconds from now, 1 or more, or -1 for no expiry')
  .describe('Seconds from now, past 30 days too; -1 removes the expiry. 0 is refused');

const WHOLE_NUMBER = 'Give a whole number from 0 to 18446744073709551615, as a string past 2^53';

export const KeyWrite = z.strictObject({
  op: z
    .enum(['set', 'add', 'replace', 'append', 'prepend', 'increment', 'decrement'])
    .default('set')
    .describe('`add` only creates; the others but `set` never do'),
  text: z.string().optional().describe('The value, stored as UTF-8'),
  base64: z.base64().optional().describe("The value's bytes"),
  by: z
    .union([z.int().min(0), z.string().regex(/^\d{1,20}$/, WHOLE_NUMBER)], WHOLE_NUMBER)
    .optional()
    .describe('For increment and decrement. Default: 1'),
  ttlSec: TtlSec.optional(),
  flags: z.int().min(0).max(MAX_FLAGS).optional().describe("memcached's client flags"),
  version: z.string().min(1).max(128).optional().describe('As read; 409 if the value has changed or gone since'),
});
export type KeyWrite = z.input<typeof KeyWrite>;

export const MembersQuery = KeyQuery.extend({
  ...MemberChoice.shape,
  cursor: z.string().max(256).optional().describe('From the page before'),
  limit: z.coerce.number().int().min(1).max(200).default(50),
});
export type MembersQuery = z.infer<typeof MembersQuery>;

export const MemberWrite = MemberChange.extend({
  ref: MemberRef.optional().describe('In place of `name`, for one that is truncated'),
  ttlSec: TtlSec.optional().describe("For `expire`: a hash field's own TTL in seconds, or -1 to remove it"),
  newKey: z
    .strictObject({ ttlSec: TtlSec.optional() })
    .optional()
    .describe('Makes this the first member of a new key; 409 if the key exists'),
});
export type MemberWrite = z.infer<typeof MemberWrite>;

export const MemberWritten = z.object({ key: Key.nullable().describe('null once its last member is removed') });
export type MemberWritten = z.infer<typeof MemberWritten>;
