import { z } from 'zod';
import { Key, PendingFacts } from './keys';
import { Figure } from './metrics';
import { Amount, Coverage } from './namespaces';

export const Bucket = Amount.extend({ min: z.number(), max: Figure.describe('Inclusive; null for the last') });
export type Bucket = z.infer<typeof Bucket>;

export const Histogram = z.object({
  buckets: z.array(Bucket),
  unknown: z.number().describe('Keys for which the scan has no such figure'),
});
export type Histogram = z.infer<typeof Histogram>;

export const Share = Amount.extend({
  known: z.number().describe('Keys for which the scan can tell'),
  ratio: Figure.describe('keys over known'),
});
export type Share = z.infer<typeof Share>;

export const Duplicates = z.object({
  keys: z.number().describe('Names that more than one node holds'),
  copies: z.number().describe('Their copies beyond the first'),
  sample: z.array(z.object({ id: z.string(), name: z.string(), nodes: z.array(z.string()) })),
});
export type Duplicates = z.infer<typeof Duplicates>;

export const InsightsQuery = z.object({
  wait: z
    .enum(['true', 'false'])
    .default('true')
    .describe('Whether to wait while Redis is asked for TTLs and idle times'),
});

export const InsightsReply = Coverage.extend({
  pending: PendingFacts.nullable().describe('Set while some keys have yet to be asked about'),
  total: Amount,
  sizes: Histogram.describe('In bytes'),
  ttls: Histogram.describe('In seconds, without the keys that never expire'),
  idle: Histogram.describe('In seconds'),
  neverRead: Share,
  neverExpiring: Share,
  largest: z.array(Key),
  duplicates: Duplicates,
  nodes: z.array(Amount.extend({ id: z.string() })),
});
export type InsightsReply = z.infer<typeof InsightsReply>;
