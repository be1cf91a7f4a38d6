import { z } from 'zod';
import { Figure } from './metrics';
import { formatDuration, formatShort } from './units';

/** Whether a node's evictions matter. */
export const EvictionVerdict = z.object({
  kind: z.enum(['routine', 'client-buffers', 'recent', 'costly', 'began', 'surge', 'unknown']),
  reason: z.string().describe('In plain words. It holds no namespace'),
  evictionsPerSec: z.number(),
  usualPerSec: Figure.describe("From the last day's history, or else the server's lifetime mean"),
  victimIdleSec: Figure.describe("From the server's own figures or the census"),
  hitRatioCost: Figure.describe('From 0 to 1; null until the census has measured it'),
});
export type EvictionVerdict = z.infer<typeof EvictionVerdict>;

export const VerdictsReply = z.object({
  nodes: z.array(EvictionVerdict.extend({ node: z.string() })).describe('Those that evicted in the last minute'),
});

const SMALLEST_SHARE = 0.001;

/** A share of the reads as "3.2 points". It rests on a sample, which bears out no second decimal. */
export function formatPoints(share: number): string {
  if (share < SMALLEST_SHARE) return 'under 0.1 points';
  const points = Number((100 * share).toFixed(1));
  return `about ${points} ${points === 1 ? 'point' : 'points'}`;
}

/** The cost, or its lower bound if that says anything; null if neither does. */
export function formatCost({ hitRatioCost, leastCost }: { hitRatioCost?: Figure; leastCost?: Figure }): string | null {
  if (typeof hitRatioCost === 'number') return formatPoints(hitRatioCost);
  return leastCost && leastCost >= SMALLEST_SHARE ? formatPoints(leastCost).replace('about', 'at least') : null;
}

/** What to say of nodes that evict; null unless it is routine on every one. Age and cost are the worst node's. */
export function calmSentence(verdicts: EvictionVerdict[]): string | null {
  if (verdicts.length === 0 || verdicts.some(({ kind }) => kind !== 'routine')) return null;
  const rate = verdicts.reduce((sum, { evictionsPerSec }) => sum + evictionsPerSec, 0);
  const idleSec = Math.min(...verdicts.flatMap(({ victimIdleSec }) => victimIdleSec ?? []));
  const costs = verdicts.flatMap(({ hitRatioCost }) => hitRatioCost ?? []);
  const cost = costs.length ? `, at a cost of ${formatPoints(Math.max(...costs))} of hit ratio` : '';
  return `Evictions are routine: ${formatShort(rate)}/s, no more than usual, of items idle for about ${formatDuration(idleSec)}${cost}.`;
}
