import type { Diagnosis, Evidence } from '@/lib/model/diagnosis';
import { calmSentence, type EvictionVerdict, formatCost } from '@/lib/model/eviction-verdict';
import type { Figure } from '@/lib/model/metrics';
import { formatDuration, formatRate } from '@/lib/model/units';
import type { Finding } from './diagnose';

const LONG_IDLE_SEC = 600;
/** Victims this old are taken to be unwanted until the census says otherwise. */
export const VERY_LONG_IDLE_SEC = 3600;
/** One point of hit ratio. */
export const NOTABLE_COST = 0.01;
const SURGE_FACTOR = 3;
const NEXT_TO_NONE_PER_SEC = 0.05;
/** A figure must fall to this share of its bound to clear its verdict, so that one near the bound does not flap. */
const CLEARED_AT = 0.75;

type Kind = EvictionVerdict['kind'];

/** What the census has shown the evictions to cost, in full or so far. */
const provenCostOf = ({ hitRatioCost, leastCost }: Pick<Evidence, 'hitRatioCost' | 'leastCost'>): number =>
  hitRatioCost ?? leastCost ?? 0;

export const costsHits = ({ verdict, evidence }: Pick<Diagnosis, 'verdict' | 'evidence'>): boolean =>
  verdict?.kind === 'costly' || provenCostOf({ ...evidence, ...verdict }) >= NOTABLE_COST;

function judge({ cause, evidence, idleSec, mostCost }: Finding, usualPerSec: Figure, was?: Kind): [Kind, string] {
  const { evictionsPerSec, hitRatioCost = null } = evidence;
  const margin = (kind: Kind) => (was === kind ? CLEARED_AT : 1);
  if (cause === 'client-buffers') return [cause, 'Keys are evicted to make room for client buffers, not for new keys.'];
  if (idleSec !== null && idleSec * margin('recent') < LONG_IDLE_SEC) {
    const idle = idleSec < 1 ? 'under 1 s' : `only about ${formatDuration(idleSec)}`;
    return ['recent', `The victims had been idle for ${idle}.`];
  }
  if (provenCostOf(evidence) >= NOTABLE_COST * margin('costly')) {
    return ['costly', `Victims are asked for again, which costs ${formatCost(evidence)} of hit ratio.`];
  }
  if (usualPerSec === null) return ['unknown', 'The usual rate of evictions is not known.'];
  if (evictionsPerSec > SURGE_FACTOR * margin('surge') * usualPerSec) {
    return usualPerSec < NEXT_TO_NONE_PER_SEC
      ? ['began', 'Evictions have begun on a node that usually has next to none.']
      : ['surge', `Evictions have risen to ${formatRate(evictionsPerSec)} from the usual ${formatRate(usualPerSec)}.`];
  }
  if (idleSec === null) return ['unknown', 'How long the victims had been idle is not known.'];
  if (hitRatioCost === null && idleSec < VERY_LONG_IDLE_SEC && (mostCost ?? 1) >= NOTABLE_COST) {
    return ['unknown', 'Whether the victims are asked for again is not known until the census has measured it.'];
  }
  return ['routine', ''];
}

/** `was` is the node's last verdict. */
export function verdictOf(finding: Finding, usualPerSec: Figure, was?: Kind): EvictionVerdict {
  const [kind, reason] = judge(finding, usualPerSec, was);
  const { evictionsPerSec, hitRatioCost = null } = finding.evidence;
  const verdict = { kind, reason, evictionsPerSec, usualPerSec, victimIdleSec: finding.idleSec, hitRatioCost };
  return { ...verdict, reason: calmSentence([verdict]) ?? reason };
}
