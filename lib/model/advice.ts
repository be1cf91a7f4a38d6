import { z } from 'zod';
import { Severity } from './alert';
import { Figure } from './metrics';
import { SizingBasis } from './sizing';

export const Fix = z.object({ purpose: z.string(), text: z.string().describe('A flag or a command') });
export type Fix = z.infer<typeof Fix>;

export const BlamedKey = z.object({
  id: z.string(),
  name: z.string(),
  db: z.number().optional(),
  node: z.string(),
  bytes: z.number(),
});
export type BlamedKey = z.infer<typeof BlamedKey>;

export const Finding = z.object({
  id: z.string().describe('The check that found it'),
  title: z.string(),
  severity: Severity,
  effect: z.number().describe('From 0 to 1: the share of reads, memory or connections at stake on the worst node'),
  advice: z.string(),
  evidence: z.array(z.object({ nodes: z.array(z.object({ id: z.string(), address: z.string() })), text: z.string() })),
  fixes: z.array(Fix),
  fixableLive: z.boolean().describe("Whether the operator's tools can apply it without a restart"),
  keys: z.array(BlamedKey).nullable().optional().describe('The keys that are the cause; null below the inspector role'),
});
export type Finding = z.infer<typeof Finding>;

export const MemoryAnswer = z.object({
  answer: z.enum(['yes', 'maybe', 'unknown', 'no']),
  headline: z.string(),
  reason: z.string(),
  freeBytes: Figure.describe('null when a node has no limit or gave no figures'),
  limitBytes: Figure,
  evictionsPerSec: Figure,
  victimIdleSec: Figure.describe('The shortest time that the latest victim of a node had been idle'),
  hitRatio: Figure,
});
export type MemoryAnswer = z.infer<typeof MemoryAnswer>;

export const Advice = z.object({
  windowSec: Figure.describe('How much recent history the rates cover'),
  memory: MemoryAnswer,
  findings: z.array(Finding).describe('By severity, then by effect'),
  passed: z.array(z.string()).describe('The checks that ran on at least one node and found nothing'),
  skipped: z.array(z.object({ check: z.string(), reason: z.string(), nodes: z.array(z.string()) })),
  sizing: SizingBasis,
});
export type Advice = z.infer<typeof Advice>;

/** A connection's fault names its node already. */
export const aboutNodes = (addresses: string, reason: string): string =>
  reason.startsWith(`${addresses} `) ? reason : `${addresses}: ${reason}`;
