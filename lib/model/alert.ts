import { z } from 'zod';
import { Diagnosis } from './diagnosis';
import { Figure } from './metrics';

export const Severity = z.enum(['info', 'warning', 'critical']);
export type Severity = z.infer<typeof Severity>;

export const Alert = z.object({
  id: z.string(),
  rule: z.string(),
  cluster: z.string(),
  node: z.string(),
  severity: Severity,
  value: Figure,
  summary: z.string(),
  startedAt: z.number(),
  resolvedAt: z.number().nullable(),
  state: z.enum(['firing', 'resolved']),
  diagnosis: Diagnosis.nullable(),
});
export type Alert = z.infer<typeof Alert>;

export const AlertsReply = z.object({ alerts: z.array(Alert).describe('Firing first, then the latest resolved') });
