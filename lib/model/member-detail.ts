import { z } from 'zod';
import { ShownValue, ValueQuery } from './key-detail';
import { CollectionType, Member, MemberRef } from './members';

export const MemberQuery = ValueQuery.extend({
  ref: MemberRef,
  field: z.coerce
    .number()
    .int()
    .min(0)
    .optional()
    .describe("One field of a stream's entry, counted from 0. Default: all of them, as JSON"),
});
export type MemberQuery = z.infer<typeof MemberQuery>;

export const MemberDetail = z.object({
  type: CollectionType,
  member: Member,
  value: ShownValue.describe("A hash's or list's value, a set's or sorted set's member, or a stream's fields"),
});
export type MemberDetail = z.infer<typeof MemberDetail>;
