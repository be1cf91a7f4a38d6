import type { Figure } from '@/lib/model/metrics';
import { storedIn } from './evidence';
import { PASSES } from './ghosts';
import { sumOf } from './rows';
import { type Evidence, LARGER, type Latest, SMALLER, type State, type Tally } from './state';

/** In hit ratio: the most for one standard error of sampling, and for what the censuses cannot tell apart. */
const MAX_ERROR = 0.01;
const MAX_DOUBT = 0.05;
/** With fewer misses than this, no size can be far better than today's. */
const FEW_MISSES = 0.025;
const MIN_ARRIVALS = 200;
/** A size is watched for at least this much of a turnover, or for a day. */
const MIN_TURNOVER = 0.25;
/** In keys of the slice. */
const MIN_GROWTH = 10;
const DAY_SEC = 86_400;
const PAGE_BYTES = 2 ** 20;

export interface Withheld {
  reason: string;
  learning: boolean;
  expectedAt: Figure;
}

/** What one node's hit ratio would change by, in all and by namespace. */
export interface Change {
  hitRatio: number;
  gains: [namespace: string, hitRatio: number][];
}

export type Watched = State & { latest: Latest };

const NO_CHANGE: Change = { hitRatio: 0, gains: [] };
const never = (reason: string): Withheld => ({ reason, learning: false, expectedAt: null });
const notYet = (reason: string, expectedAt: Figure = null): Withheld => ({ reason, learning: true, expectedAt });
const OUTRUN = never(
  'The cache replaces most of its keys between two censuses. Take them more often, with census.every.',
);

const missRatioOf = ({ misses, reads }: Tally): number => misses / reads;
const fullnessOf = ({ usedBytes, limitBytes }: Latest): number =>
  (usedBytes ?? Number.NaN) / (limitBytes ?? Number.NaN);
export const barelyEvicts = ({ evictions, misses }: Tally): boolean => evictions < Math.max(0.5, 0.01 * misses);
const isFilling = ({ recent: { all } }: Watched): boolean => all.grownKeys > Math.max(all.arrivals / 2, MIN_GROWTH);

const leastArrivals = ({ seconds }: Tally, { residents }: Latest): number =>
  Math.max(MIN_ARRIVALS, seconds < DAY_SEC ? MIN_TURNOVER * residents.hash.length : 0);

/** The arrivals still to see before a share of them, which stands for `scale` of the reads, is known well enough. */
function arrivalsLacking(tally: Tally, scale: number, latest: Latest): number {
  const { arrivals, returns } = tally;
  const share = arrivals > 0 ? Math.min(1, returns / arrivals) : 0.5;
  const forError = share * (1 - share) * (scale / MAX_ERROR) ** 2;
  return Math.max(leastArrivals(tally, latest), forError) - arrivals;
}

function expectedAt({ latest, ghosts, recent: { all } }: Watched, depth: number, arrivals: number): Figure {
  const passedPerSec = (all.evictions * latest.share) / latest.residents.hash.length / all.seconds;
  const depthPerSec = Math.max(all.grownDepth / all.seconds, passedPerSec / PASSES);
  const coverSec = depth > ghosts.covered ? Math.min((depth - ghosts.covered) / depthPerSec, ghosts.completeInSec) : 0;
  const at = latest.takenAt + 1000 * (coverSec + (arrivals * all.seconds) / all.arrivals);
  return Number.isFinite(at) ? Math.round(at) : null;
}

/** Of the arrivals, the share in namespaces whose keys never come back. */
function oneWayShare({ namespaces }: Evidence): number {
  const all = [...namespaces.values()];
  const oneWay = all.filter(({ arrivals, returned }) => returned < 0.01 * arrivals);
  return sumOf(oneWay, ({ arrivals }) => arrivals) / sumOf(all, ({ arrivals }) => arrivals) || 0;
}

/** Why the keys that leave are no guide to a larger cache, if they are not. */
function flawOf({ latest, evidence }: Watched): Withheld | null {
  const { policy } = latest;
  const { departed, evictions } = evidence.today;
  if (policy !== null && !/-l[rf]u$/.test(policy))
    return never(`Under ${policy}, the order in which keys leave does not tell what more memory would keep.`);
  if (evidence.outrun) return null;
  if (policy === null && fullnessOf(latest) < 0.4)
    return never('Items fill too little of the memory: its pages may be in the wrong slab classes.');
  if (departed * latest.share < MIN_ARRIVALS) return null;
  if (evictions < (policy?.endsWith('-lfu') ? 0.7 : 0.4) * departed)
    return never('Too many of the keys that leave are deleted, and a census cannot tell them from evicted ones.');
  if (departed < 0.4 * evictions)
    return never('Most evicted keys come and go between two censuses. Take them more often, with census.every.');
  return null;
}

function withoutEvictions(node: Watched): Change | Withheld {
  const { latest, evidence } = node;
  if (missRatioOf(evidence.today) <= FEW_MISSES) return NO_CHANGE;
  if (isFilling(node)) return notYet('The cache is still filling.');
  const mayRefuse = latest.policy === null ? latest.counters.evictions === 0 : !latest.policy.startsWith('allkeys');
  if (mayRefuse && fullnessOf(latest) > (latest.policy === null ? 0.75 : 0.9))
    return never('The cache is nearly full and evicts nothing, so it may be refusing writes.');
  return NO_CHANGE;
}

function withMore(node: Watched, factor: number): Change | Withheld {
  const { evidence, latest, ghosts } = node;
  if (barelyEvicts(evidence.today)) return withoutEvictions(node);
  const flaw = flawOf(node);
  if (flaw) return flaw;
  const at = LARGER.indexOf(factor);
  const tally = evidence.larger[at] as Tally;
  const missRatio = missRatioOf(evidence.today);
  const lacking = arrivalsLacking(tally, missRatio, latest);
  if (lacking > 0) {
    if (evidence.outrun) return OUTRUN;
    const seen = `${Math.floor((100 * ghosts.covered) / (factor - 1))}%`;
    const reason =
      ghosts.covered < factor - 1
        ? `The evicted keys seen so far would fill ${seen} of the added memory.`
        : 'Too few keys have been stored since the evicted ones covered this size.';
    return notYet(reason, expectedAt(node, factor - 1, lacking));
  }
  if (tally.misses === 0) return NO_CHANGE;

  // Stores beyond the misses followed none. They are put down first to keys that never return, then to all alike.
  const stored = storedIn(tally);
  const unasked = Math.min(Math.max(0, 1 - tally.misses / stored), oneWayShare(evidence));
  const returned = (stored * tally.returns) / tally.arrivals;
  const most = Math.min(1, returned / tally.misses);
  const saved = Math.min(most, returned / (stored * (1 - unasked)));
  if ((most - saved) * missRatio > MAX_DOUBT)
    return never('Many keys are stored without a miss, so a key that returns may not have been wanted.');
  const hitRatio = saved * missRatio;
  const gains = [...evidence.namespaces].map(([name, { returns }]): Change['gains'][number] => [
    name,
    (hitRatio * (returns[at] as number)) / tally.returns || 0,
  ]);
  return { hitRatio, gains };
}

function withLess(node: Watched, factor: number): Change | Withheld {
  const { evidence, latest } = node;
  const { policy, limitBytes, slabs, residents } = latest;
  const pages = policy === null ? (slabs * PAGE_BYTES) / (limitBytes ?? Number.NaN) : 0;
  if (barelyEvicts(evidence.today) && 1.25 * fullnessOf(latest) + pages <= factor)
    return isFilling(node) ? notYet('The cache is still filling.') : NO_CHANGE;
  if (policy === null)
    return never('memcached does not note every read of an item, so what less memory loses is unknown.');
  if (!policy.endsWith('-lru')) return never(`Under ${policy}, idle times do not tell what less memory would lose.`);
  if (policy.startsWith('volatile') && residents.ttlSec.filter(Number.isFinite).length < 0.95 * residents.hash.length)
    return never(`Under ${policy}, keys without a TTL would squeeze out the rest.`);
  const tally = evidence.smaller[SMALLER.indexOf(factor)] as Tally;
  if (tally.reads === 0 || tally.seconds < evidence.today.seconds / 4)
    return evidence.outrun
      ? OUTRUN
      : never('Most keys are used again within seconds or between two censuses, so idle times cannot order them.');
  // An overwrite renews an idle time as a hit does.
  const hits = tally.reads - tally.misses;
  const readShare = hits / (hits + Math.max(0, tally.sets - Math.max(tally.misses, storedIn(tally)))) || 0;
  const loss = (readShare * tally.lost) / tally.reads;
  const error = Math.sqrt(Math.max(1, tally.returns)) / (latest.share * tally.reads);
  const seen = tally.arrivals + tally.returns;
  const needed = barelyEvicts(evidence.today) ? 0 : leastArrivals(tally, latest);
  const longer = Math.max((error / MAX_ERROR) ** 2, needed / Math.max(1, seen));
  if (longer > 1)
    return notYet('Too few reads have been seen.', Math.round(latest.takenAt + 1000 * tally.seconds * (longer - 1)));
  return { hitRatio: -Math.min(loss, 1 - missRatioOf(evidence.today)), gains: [] };
}

/** What `factor` times its memory would do for a node that has been read from. */
export function changeAt(node: Watched, factor: number): Change | Withheld {
  if (factor === 1) return NO_CHANGE;
  return factor > 1 ? withMore(node, factor) : withLess(node, factor);
}
