import { z } from 'zod';
import type { Role } from './access';
import { Problem } from './fault';
import { Figure } from './metrics';

export const NodeOutcome = z.object({
  id: z.string(),
  ok: z.boolean(),
  error: Problem.optional(),
  count: z.number().optional().describe('Keys listed, deleted or written on this node'),
});
export type NodeOutcome = z.infer<typeof NodeOutcome>;

export const Job = z.object({
  id: z.string(),
  kind: z.string(),
  cluster: z.string(),
  state: z.enum(['running', 'done', 'failed', 'cancelled']).describe('done only if every node did its part'),
  startedAt: z.number(),
  endedAt: z.number().nullable(),
  progress: z.object({ done: z.number(), total: Figure, step: z.string().optional() }),
  result: z.unknown().describe('By kind. A failed or cancelled job keeps what it found'),
  nodes: z.array(NodeOutcome).describe('The nodes that have finished'),
  error: Problem.nullable(),
});
export type Job = z.infer<typeof Job>;

const READING_KINDS = [
  'scan',
  'census',
  'sample',
  'capture',
  'subscription',
  'export',
  'deletion-preview',
  'import-preview',
];

/** To stop a change halfway is itself a change. */
export const roleToCancel = ({ kind }: Pick<Job, 'kind'>): Role =>
  READING_KINDS.includes(kind) ? 'inspector' : 'operator';
