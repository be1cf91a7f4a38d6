import { z } from 'zod';

export const AuditOutcome = z.enum(['started', 'ok', 'failed', 'cancelled', 'refused']);
export type AuditOutcome = z.infer<typeof AuditOutcome>;

export const AuditEntry = z.object({
  id: z.number(),
  time: z.number(),
  actor: z.string(),
  address: z.string().nullable(),
  action: z.string(),
  cluster: z.string().nullable(),
  target: z.string().nullable(),
  outcome: AuditOutcome.describe('`started` stays when Cachescope stopped before the action ended'),
  detail: z.string().nullable(),
});
export type AuditEntry = z.infer<typeof AuditEntry>;

export const MAX_AUDIT_FILTER_CHARS = 256;

const Words = z.string().min(1).max(MAX_AUDIT_FILTER_CHARS).optional();
const Whole = z.coerce.number().int().min(0);

export const AuditFilter = z.object({
  actor: Words,
  action: Words,
  cluster: Words,
  outcome: AuditOutcome.optional(),
  from: Whole.optional(),
  to: Whole.optional().describe('Like `from`, it includes its own millisecond'),
  text: Words.describe('Found literally in the actor, address, target or detail, whatever the case of A to Z'),
});
export type AuditFilter = z.infer<typeof AuditFilter>;

export const AuditQuery = AuditFilter.extend({
  before: Whole.optional().describe('The `next` of the page before'),
  limit: Whole.min(1).max(1000).default(500),
});
export type AuditQuery = z.infer<typeof AuditQuery>;

export const AuditReply = z.object({
  entries: z.array(AuditEntry).describe('Latest first'),
  next: z.number().nullable().describe('Pass it as `before` for older entries; null on the last page'),
  retentionMs: z.number(),
});
export type AuditReply = z.infer<typeof AuditReply>;
