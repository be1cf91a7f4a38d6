import { z } from 'zod';
import { Job } from './job';
import { ScanRequest, ScanResult } from './keys';
import { Figure } from './metrics';

export const OpeningRequest = ScanRequest.pick({ match: true, db: true }).extend({
  reuse: z.boolean().default(true).describe('Answer with a kept scan, or a sample of the last minute, if there is one'),
});
export type OpeningRequest = z.infer<typeof OpeningRequest>;

export const ScanCost = z.object({
  keys: z.number(),
  memoryBytes: z.number().describe('What Cachescope would hold'),
  overBudget: z.boolean().describe('The names would not all fit in keys.memoryBudget'),
  nearSec: z.number().describe('Next to the cache'),
  farSec: z.number().describe('Over a link of 5 MB/s'),
});
export type ScanCost = z.infer<typeof ScanCost>;

export const Opening = z.object({
  scan: Job.nullable().describe('Of kind scan or sample. null where a large cache cannot be sampled'),
  large: z.boolean().describe('It has more keys than keys.sampleAbove, or does not say how many'),
  cost: ScanCost.nullable().describe('An estimate for a full scan, if the number of keys is known'),
  whyNoSample: z.string().nullable(),
});
export type Opening = z.infer<typeof Opening>;

export const SampleResult = ScanResult.extend({
  share: Figure.describe('Of the keys of each node that answered, the share that it holds. null until one has'),
});
export type SampleResult = z.infer<typeof SampleResult>;
