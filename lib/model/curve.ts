import { z } from 'zod';
import { Figure } from './metrics';

export const CurvePoint = z.object({ limitBytes: z.number(), hitRatio: z.number() });
export type CurvePoint = z.infer<typeof CurvePoint>;

/** A size that the capture says nothing reliable about. */
export const CurveGap = z.object({
  limitBytes: z.number(),
  cause: z.enum(['short', 'lossy', 'sample', 'mismatch']),
  neededSec: Figure.describe('Roughly how long a capture would support it; null where length is not the cause'),
});
export type CurveGap = z.infer<typeof CurveGap>;

export const CurveReport = z.object({
  summary: z.string().describe('The answer in words'),
  points: z
    .array(CurvePoint)
    .nullable()
    .describe("Expected hit ratio by the cluster's memory limit, ascending; only what the capture supports"),
  gaps: z.array(CurveGap).describe('The sizes left out of points, ascending'),
  notes: z.array(z.string()).describe('Why sizes are left out, and what else bears on the answer'),
  limitBytes: Figure.describe("Today's limit"),
  measuredHitRatio: Figure.describe('Over the reads that the points are scored on'),
  reads: z.number().describe('How many those are: the last third of the capture'),
  sampledShare: z.number().describe('The share of keys that were simulated'),
});
export type CurveReport = z.infer<typeof CurveReport>;
