import { costsHits, NOTABLE_COST, VERY_LONG_IDLE_SEC } from '@/lib/alerts/diagnosis/verdict';
import type { MemoryAnswer } from '@/lib/model/advice';
import type { CensusCurve } from '@/lib/model/census-curve';
import { type Diagnosis, mostlyFromDisk } from '@/lib/model/diagnosis';
import { formatPoints } from '@/lib/model/eviction-verdict';
import { type Figure, hitRatioOf } from '@/lib/model/metrics';
import { formatRate } from '@/lib/model/units';
import { GOOD_HIT_RATIO } from './checks/traffic';
import type { NodeFacts } from './facts';
import type { Recent } from './recent';

export type Verdict = Pick<MemoryAnswer, 'answer' | 'headline' | 'reason'>;

export const verdict = (answer: Verdict['answer'], headline: string, reason: string): Verdict => ({
  answer,
  headline,
  reason,
});

/** Causes whose remedy is not more memory. */
const mendFirst: Partial<Record<Diagnosis['cause'], string>> = {
  'slab-imbalance': 'Not yet: first move the memory you have',
  'client-buffers': 'Not yet: client buffers take the memory you have',
  'no-expiry': 'Not yet: keys without a TTL take the memory you have',
};

/** What twice the memory would add to the hit ratio; null while the census withholds it. */
export function gainAtTwice({ points, limitBytes }: Pick<CensusCurve, 'points' | 'limitBytes'>): Figure {
  if (!points || !limitBytes) return null;
  const at = (times: number) => points.find((point) => Math.abs(point.limitBytes / limitBytes - times) < 0.01);
  const [today, twice] = [at(1), at(2)];
  return today && twice ? Math.max(0, twice.hitRatio - today.hitRatio) : null;
}

/** The curve is measured, so it outranks the signs that otherwise stand in for it. */
function byCurve(gain: number, { evicting }: NodeFacts, said: string): Verdict {
  const adds = `twice the memory would add ${formatPoints(gain)} of hit ratio`;
  const routine = evicting?.diagnosis.verdict?.kind === 'routine';
  if (gain < NOTABLE_COST) {
    return routine ? verdict('no', `No: ${adds}`, said) : verdict('maybe', `Probably not: ${adds}`, said);
  }
  return routine ? verdict('maybe', `Not urgently, though ${adds}`, said) : verdict('yes', `Yes: ${adds}`, said);
}

export function whileEvicting(node: NodeFacts, recent: Recent, gain: Figure): Verdict {
  const { address, evicting } = node;
  const { cause = 'unknown', evidence, verdict: judged } = evicting?.diagnosis ?? {};
  const routine = judged?.kind === 'routine';
  const reason = routine
    ? `${address}: ${judged.reason}`
    : `${address} ${evicting?.summary ?? `evicts ${formatRate(recent.evictionsPerSec)}.`}`;
  if (evidence && mostlyFromDisk(evidence)) return verdict('maybe', 'Perhaps more disk: extstore is full', reason);
  const first = mendFirst[cause];
  if (first && !routine) return verdict('maybe', first, reason);
  if (gain !== null) return byCurve(gain, node, reason);
  if (routine && judged.hitRatioCost !== null) return verdict('no', 'No: its evictions are routine', reason);
  const costly = costsHits({ evidence, verdict: judged });
  if (cause === 'unread-writes' && !costly)
    return verdict('maybe', 'Perhaps not: what is evicted was never read', reason);
  if (evicting?.recentlyUsed) return verdict('yes', 'Yes: items in use are being evicted', reason);
  if (costly) return verdict('yes', 'Yes: evictions cost hits', reason);
  if (routine || (evidence?.victimIdleSec ?? 0) >= VERY_LONG_IDLE_SEC) {
    return verdict('maybe', 'Probably not: only long-idle items are evicted', reason);
  }
  const hitRatio = hitRatioOf(recent.hitsPerSec, recent.missesPerSec);
  return cause === 'capacity' && hitRatio !== null && hitRatio < GOOD_HIT_RATIO
    ? verdict('yes', 'Probably: the cache is full and reads miss', reason)
    : verdict('maybe', 'Perhaps: items are being evicted', reason);
}
