import { z } from 'zod';

export const AuditEntry = z.object({
  id: z.number(),
  time: z.number(),
  actor: z.string(),
  address: z.string().nullable(),
  action: z.string(),
  cluster: z.string().nullable(),
  target: z.string().nullable(),
  outcome: z
    .enum(['started', 'ok', 'failed', 'cancelled', 'refused'])
    .describe('`started` stays when Cachescope stopped before the action ended'),
  detail: z.string().nullable(),
});
export type AuditEntry = z.infer<typeof AuditEntry>;

export const AuditReply = z.object({ entries: z.array(AuditEntry).describe('Latest first') });
