import { z } from 'zod';
import { CurvePoint } from './curve';
import { Figure } from './metrics';

export const CensusCurvePoint = CurvePoint.extend({
  gains: z
    .array(z.object({ namespace: z.string(), hitRatio: z.number() }))
    .describe("What each namespace adds to today's hit ratio, the most first. Empty without the inspector role"),
});
export type CensusCurvePoint = z.infer<typeof CensusCurvePoint>;

/** A size that the censuses say nothing reliable about. */
export const WithheldSize = z.object({
  limitBytes: z.number(),
  reason: z.string(),
  learning: z.boolean().describe('Whether more censuses will support it'),
  expectedAt: Figure.describe('When they should, at the present rate of evictions'),
});
export type WithheldSize = z.infer<typeof WithheldSize>;

export const CensusCurve = z.object({
  points: z
    .array(CensusCurvePoint)
    .nullable()
    .describe("Expected hit ratio by the cluster's memory limit, ascending, with today's among them"),
  withheld: z.array(WithheldSize).describe('Of half, twice and four times the limit, those that are left out'),
  limitBytes: Figure.describe("Today's limit"),
  censuses: z.number().describe('How many it rests on'),
  since: Figure.describe('When the first of them was taken'),
  notes: z.array(z.string()).describe('Why there are no points, and what else bears on the answer'),
});
export type CensusCurve = z.infer<typeof CensusCurve>;
