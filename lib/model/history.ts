import { z } from 'zod';
import { Point } from './metrics';

export const HistoryQuery = z.object({
  from: z.coerce.number().int().nonnegative().optional().describe('Default: 15 minutes before `to`'),
  to: z.coerce.number().int().nonnegative().optional().describe('Default: now'),
  node: z.string().optional().describe("Default: the cluster's totals"),
});
export type HistoryQuery = z.infer<typeof HistoryQuery>;

export const HistoryReply = z.object({
  points: z.array(Point).describe('Ascending. A point whose figures are all null marks a gap'),
  stepMs: z.number().describe('The time that each point covers'),
});
export type HistoryReply = z.infer<typeof HistoryReply>;
