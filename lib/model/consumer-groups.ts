import { z } from 'zod';
import { KeyQuery } from './keys';
import { Figure } from './metrics';

/** An entry that has gone unacknowledged for this long marks its consumer as stuck. */
export const STUCK_AFTER_MS = 60_000;

const Named = z.object({ name: z.string(), id: z.string().describe('The exact name, in base64url') });

export const PendingEntry = z.object({
  id: z.string(),
  consumer: z.string(),
  waitingMs: z.number().describe('Since it was last delivered'),
  deliveries: z.number(),
});
export type PendingEntry = z.infer<typeof PendingEntry>;

const oldest = PendingEntry.nullable().describe('The pending entry with the lowest id');

export const Consumer = Named.extend({
  pending: z.number(),
  idleMs: z.number().describe('Since the server last heard from it'),
  oldest,
});
export type Consumer = z.infer<typeof Consumer>;

export const ConsumerGroup = Named.extend({
  pending: z.number().describe('Entries delivered and not acknowledged'),
  lag: Figure.describe('Entries not delivered yet. null before Redis 7, and where deletions keep Redis from telling'),
  consumers: z.number(),
  lastDeliveredId: z.string(),
  oldest,
  consumerList: z.array(Consumer).describe('At most 50: those that hold entries, then the longest idle'),
  problem: z.string().nullable().describe('Why the consumers are not listed'),
});
export type ConsumerGroup = z.infer<typeof ConsumerGroup>;

export const GroupsReply = z.object({
  groups: z.array(ConsumerGroup).describe('Most pending entries first; at most 100'),
  total: z.number(),
});
export type GroupsReply = z.infer<typeof GroupsReply>;

const NameId = z.string().regex(/^[\w-]*$/, 'Give the id from the list of groups.');

export const PendingQuery = KeyQuery.extend({
  groupId: NameId,
  consumerId: NameId.optional(),
  cursor: z
    .string()
    .regex(/^\d{1,20}-\d{1,20}$/, "A cursor is an entry's id.")
    .optional(),
});
export type PendingQuery = z.infer<typeof PendingQuery>;

export const PendingPage = z.object({
  entries: z.array(PendingEntry).describe('By id, 100 to a page'),
  cursor: z.string().nullable().describe('Gives the next page; null after the last'),
});
export type PendingPage = z.infer<typeof PendingPage>;

export const isStuck = (entry: PendingEntry | null): boolean => entry !== null && entry.waitingMs >= STUCK_AFTER_MS;
