import { z } from 'zod';
import { CensusCurve } from './census-curve';
import { CurvePoint } from './curve';
import { HistoryQuery } from './history';
import { Figure } from './metrics';

export const CensusNamespace = z.object({
  namespace: z.string().describe('Empty for the keys that have none, or whose namespace is too small to list'),
  keys: z.number().describe('An estimate for the whole cluster'),
  bytes: z.number().describe('An estimate for the whole cluster'),
  neverExpiringBytes: z.number().describe('The part of `bytes` that has no TTL'),
});
export type CensusNamespace = z.infer<typeof CensusNamespace>;

export const NamespaceGrowth = z.object({
  namespace: z.string(),
  bytes: z.number().describe('An estimate; negative where it shrank'),
  since: z.number().optional().describe('When the change began'),
  neverExpiringShare: Figure.optional().describe("Of the namespace's bytes today"),
});
export type NamespaceGrowth = z.infer<typeof NamespaceGrowth>;

export const Census = z.object({
  takenAt: Figure.describe('null before the first'),
  sampledKeys: z.number(),
  namespaces: z.array(CensusNamespace).describe('The largest first. Empty without the inspector role'),
  curve: z.array(CurvePoint).nullable().describe("Ascending; always holds today's limit"),
  sizing: CensusCurve.describe('The curve in full, with what is withheld and why'),
  exact: z.boolean().describe('Whether every key of every node was read'),
  sampledNodes: z.number(),
  unaccountedBytes: Figure.describe("Memory in use that the sample does not explain, such as a few huge keys'"),
  nextAt: Figure,
  off: z.string().nullable().describe('Why none is taken by itself, and the remedy'),
  problem: z.string().nullable().describe('Why the last one failed, wholly or on some nodes'),
});
export type Census = z.infer<typeof Census>;

export const CensusRequest = z.strictObject({});

export const CensusResult = Census.pick({ takenAt: true, sampledKeys: true });
export type CensusResult = z.infer<typeof CensusResult>;

export const NamespaceHistoryQuery = z.object({
  from: HistoryQuery.shape.from.describe('Default: a day before `to`'),
  to: HistoryQuery.shape.to,
});

export const NamespaceHistory = z.object({
  series: z.array(
    z.object({
      namespace: z.string(),
      points: z.array(z.object({ time: z.number(), keys: z.number(), bytes: z.number() })),
    }),
  ),
  unaccounted: z.array(z.object({ time: z.number(), bytes: z.number() })),
  changes: z
    .array(NamespaceGrowth)
    .describe('Those in the range that are beyond the error of the sample, largest first'),
});
export type NamespaceHistory = z.infer<typeof NamespaceHistory>;
