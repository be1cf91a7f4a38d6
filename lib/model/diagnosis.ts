import { z } from 'zod';
import { NamespaceGrowth } from './census';
import { EvictionVerdict } from './eviction-verdict';
import { Figure } from './metrics';

export const SlabEvidence = z.object({
  id: z.number(),
  chunkBytes: z.number(),
  pages: z.number(),
  idlePages: z.number().describe('Those it could give up: empty, or holding items far older than the victims'),
  evictions: z.number(),
  oldestIdleSec: Figure,
});
export type SlabEvidence = z.infer<typeof SlabEvidence>;

export const BufferEvidence = z.object({
  bytes: z.number().describe('The most that all clients held in the window'),
  client: z
    .object({
      address: z.string(),
      name: z.string().nullable(),
      state: z.string(),
      lastCommand: z.string().nullable(),
      bytes: z.number(),
    })
    .nullable()
    .describe('The one that held most; null if none stood out, or it had gone'),
});
export type BufferEvidence = z.infer<typeof BufferEvidence>;

export const Evidence = z.object({
  windowSec: z.number().describe('What the figures cover. A restart, a reset or an outage cuts it short'),
  evictions: z.number(),
  evictionsPerSec: z.number(),
  lostToPageMoves: Figure.describe('Part of `evictions`; a lower bound from memcached 1.6.34; null where unknown'),
  lostFromDisk: Figure.optional().describe('Part of `evictions`: those that extstore dropped'),
  victimIdleSec: Figure.describe(
    "How long, at most, the latest victim of `slab` had been idle; on Redis, the census's median victim",
  ),
  unreadShare: Figure.describe('Of the victims, those that nobody read after they were stored'),
  turnoverSec: Figure.describe('How long it takes to evict as many items as the node holds'),
  usedBytes: Figure,
  limitBytes: Figure,
  slab: SlabEvidence.nullable().describe('The class that evicts most: where pages should go'),
  donor: SlabEvidence.nullable().describe('For `slab-imbalance`, the class to take pages from'),
  automove: z.boolean().nullable(),
  policy: z.string().nullable().describe("Redis's maxmemory-policy"),
  hitRatioCost: Figure.optional().describe(
    'From 0 to 1, by the census: the reads that missed an evicted key which twice the memory would hold',
  ),
  leastCost: Figure.optional().describe('A lower bound of `hitRatioCost`, while the census is still measuring that'),
  clientBuffers: BufferEvidence.optional().describe('For `client-buffers`'),
  neverExpiringShare: Figure.optional().describe('Under `volatile-*`: of the bytes by the census, or else of the keys'),
});
export type Evidence = z.infer<typeof Evidence>;

export const VictimSample = z.object({
  size: z.number().describe('The victims whose names were read'),
  dropped: z.number().describe('The rest: evicted before the watch began, lost by the server, or passed over'),
  whyNone: z.string().nullable(),
  fromCensus: z
    .number()
    .optional()
    .describe('Where none was read: the victims in the census, which `victims` rests on'),
  canEnable: z.boolean().describe('Whether turning on eviction events would bring a sample'),
});
export type VictimSample = z.infer<typeof VictimSample>;

export const Diagnosis = z.object({
  cause: z.enum(['capacity', 'slab-imbalance', 'unread-writes', 'client-buffers', 'no-expiry', 'unknown']),
  advice: z.string(),
  victims: z.array(z.object({ namespace: z.string(), share: z.number() })),
  growth: z.array(NamespaceGrowth).optional().describe('What grew in the cluster in the last day, the most first'),
  neverExpiring: z
    .array(z.object({ namespace: z.string(), bytes: z.number() }))
    .optional()
    .describe('For `no-expiry`: the namespaces with the most bytes that have no TTL'),
  verdict: EvictionVerdict.optional(),
  explanation: z.string().optional().describe('The cause in plain words'),
  commands: z.array(z.object({ purpose: z.string(), text: z.string() })).optional(),
  evidence: Evidence.optional(),
  sample: VictimSample.optional(),
});
export type Diagnosis = z.infer<typeof Diagnosis>;

export const mostlyFromDisk = ({ lostFromDisk, evictions }: Evidence): boolean => (lostFromDisk ?? 0) > evictions / 2;

/** Half as much again: a step to try, not a forecast. */
export const largerMb = (limitBytes: number): number => Math.ceil((limitBytes * 1.5) / 2 ** 20);

export const EvictionEventsRequest = z.object({ confirm: z.string().optional().describe("The cluster's id") });

export const EvictionEvents = z.object({
  before: z.string().describe('notify-keyspace-events as it was'),
  after: z.string(),
});
export type EvictionEvents = z.infer<typeof EvictionEvents>;
