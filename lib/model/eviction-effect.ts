import { z } from 'zod';
import { Figure } from './metrics';

/** What a node's evictions took and cost lately, as its censuses show. */
export const EvictionEffect = z.object({
  measuredAt: z.number(),
  windowSec: z.number(),
  sampledVictims: z.number().describe('The keys that left the sample before their expiry'),
  victimIdleSec: Figure.describe('How long the median victim had been idle'),
  returnedShare: Figure.describe('Of the victims, those that were stored again'),
  hitRatioCost: Figure.describe('From 0 to 1: the reads that missed an evicted key which twice the memory would hold'),
  leastCost: Figure.describe('Until `hitRatioCost` is known: the part of it that has been seen'),
  mostCost: Figure.describe('Until then: what it would be if earlier victims came back as often as those seen'),
  victims: z.array(z.object({ namespace: z.string(), share: z.number() })).describe('The largest share first'),
});
export type EvictionEffect = z.infer<typeof EvictionEffect>;
