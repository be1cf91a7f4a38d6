import { z } from 'zod';
import { Diagnosis } from './diagnosis';
import { Figure, metricNames } from './metrics';

export const Severity = z.enum(['info', 'warning', 'critical']);
export type Severity = z.infer<typeof Severity>;

/** A node's metrics, and three states that are 1 or 0: it is `up`, it `restarted`, its cluster's nodes are `found`. */
export const RuleMetric = z.enum([...metricNames, 'up', 'restarted', 'found']);
export type RuleMetric = z.infer<typeof RuleMetric>;

export const Alert = z.object({
  id: z.string(),
  rule: z.string(),
  cluster: z.string(),
  node: z.string().describe('Empty when the alert is about the whole cluster'),
  address: z.string().describe("The node's address; empty when the alert is about the whole cluster"),
  metric: RuleMetric,
  threshold: z.number().describe("The rule's `above` or `below`"),
  channels: z.array(z.string()).nullable().describe('The channels that its rule names; null for all'),
  severity: Severity,
  value: Figure,
  summary: z.string(),
  startedAt: z.number(),
  resolvedAt: z.number().nullable(),
  state: z.enum(['firing', 'resolved']),
  diagnosis: Diagnosis.nullable(),
  acknowledged: z.object({ by: z.string(), at: z.number() }).nullable(),
  silencedUntil: z.number().nullable(),
});
export type Alert = z.infer<typeof Alert>;

export const AlertsReply = z.object({ alerts: z.array(Alert).describe('Firing first, then the latest resolved') });

export const LONGEST_SILENCE_SEC = 30 * 86_400;

export const SilenceRequest = z.object({
  seconds: z.number().min(1).max(LONGEST_SILENCE_SEC, 'A silence lasts 30 days at most'),
});

export const severityRank = (severity: Severity): number => Severity.options.indexOf(severity);
