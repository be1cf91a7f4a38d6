import { aboutNodes, MemoryAnswer } from '@/lib/model/advice';
import { type Figure, hitRatioOf, type Metrics, ratio, sumKnown } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import { countOf, formatPercent, formatRate } from '@/lib/model/units';
import { isPrimary } from './check';
import { expiringOf } from './checks/heap';
import { type Verdict, verdict, whileEvicting } from './evicting-answer';
import { ifKnown, type NodeFacts } from './facts';
import type { Recent } from './recent';

const NEARLY_FULL = 0.9;

/** memcached's used bytes leave out the unused ends of chunks, which no item can have. */
const roundingOf = ({ slabs }: NodeFacts) => sumKnown(ifKnown(slabs)?.map((slab) => slab.roundingBytes) ?? []) ?? 0;

/** For a node that is nearly full of what it may not evict. */
function beforeRefusals(node: NodeFacts, { stats, metrics }: { stats: Stats; metrics: Metrics }): Verdict | null {
  const fullness = (metrics.memoryRatio ?? 0) + (ratio(roundingOf(node), metrics.limitBytes) ?? 0);
  if (fullness < NEARLY_FULL) return null;
  const full = `${node.address} is ${formatPercent(fullness)} full`;
  const soon = (why: string) => verdict('yes', 'Yes, soon: writes will be refused', `${full}, and ${why}.`);
  const policy = stats.maxmemory_policy;
  if (policy === 'noeviction' || ifKnown(node.settings)?.evictions === 'off') {
    return soon('refuses writes rather than evict');
  }
  if (!policy?.startsWith('volatile-')) return null;
  const share = expiringOf(ifKnown(node.databases) ?? [])?.share ?? null;
  const rule = `${policy} evicts only keys with a TTL`;
  if (share === null)
    return verdict('unknown', 'Not known', `${full}, and ${rule}. It does not say how many have one.`);
  if (fullness * (1 - share) < NEARLY_FULL) return null;
  return soon(`${rule}, which ${share === 0 ? 'none' : formatPercent(share)} of its keys have`);
}

function verdictOn(node: NodeFacts, gain: Figure): Verdict {
  const { address, poll } = node;
  const unknown = (why: string) => verdict('unknown', 'Not known', aboutNodes(address, why));
  if ('missing' in poll) return unknown(poll.missing);
  if ('missing' in node.recent) return unknown(node.recent.missing);
  const recent = node.recent.value;
  const { limitBytes } = poll.value.metrics;
  if (recent.refusedForMemoryPerSec) {
    const reason = `${address} refuses writes for lack of memory, at ${formatRate(recent.refusedForMemoryPerSec)}.`;
    return verdict('yes', 'Yes: writes are being refused', reason);
  }
  if (recent.diskMissesPerSec) {
    const reason = `${address} misses ${formatRate(recent.diskMissesPerSec)} on items that extstore has lost. Give ext_path a larger size.`;
    return verdict('yes', 'Yes, more disk: items in use are lost from extstore', reason);
  }
  const looming = beforeRefusals(node, poll.value);
  if (looming?.answer === 'yes') return looming;
  if (recent.evictionsPerSec === null) return unknown('It does not report evictions.');
  if (recent.evictionsPerSec > 0) return whileEvicting(node, recent, gain);
  if (looming) return looming;
  const unbounded = limitBytes === null ? ' With no limit set, only the host bounds its growth.' : '';
  return verdict('no', 'No', `Nothing was evicted, so more memory would not have saved a miss.${unbounded}`);
}

/** "Do I need more memory?" The neediest primary answers, and "no" takes every one of them. */
export function answerMemory(nodes: NodeFacts[], gain: Figure): MemoryAnswer {
  const primaries = nodes.filter(isPrimary);
  const rank = ({ answer }: Verdict) => MemoryAnswer.shape.answer.options.indexOf(answer);
  // Of the nodes that say no, one that evicts must speak: "nothing was evicted" would be untrue of the cluster.
  const evictions = ({ recent }: NodeFacts) => ifKnown(recent)?.evictionsPerSec ?? 0;
  const verdicts = primaries
    .toSorted((a, b) => evictions(b) - evictions(a))
    .map((node) => verdictOn(node, gain))
    .sort((a, b) => rank(a) - rank(b));
  const worst = verdicts[0] ?? verdict('unknown', 'Not known', 'No node of this cluster is known to hold items.');
  const alike = worst.answer === 'no' ? 0 : verdicts.filter(({ headline }) => headline === worst.headline).length - 1;

  const metrics = primaries.map(({ poll }) => ifKnown(poll)?.metrics);
  const whole = (figures: (Figure | undefined)[]) =>
    figures.every((figure) => typeof figure === 'number') ? sumKnown(figures) : null;
  const limitBytes = whole(metrics.map((node) => node?.limitBytes));
  const usedBytes = whole(metrics.map((node) => node?.usedBytes));
  const lost = sumKnown(primaries.map(roundingOf)) ?? 0;
  const rate = (name: keyof Recent) => sumKnown(nodes.map(({ recent }) => ifKnown(recent)?.[name] ?? null));
  const idle = primaries.flatMap(({ evicting }) => evicting?.diagnosis.evidence?.victimIdleSec ?? []);
  return {
    ...worst,
    reason: alike > 0 ? `${worst.reason} The answer is the same for ${countOf(alike, 'other node')}.` : worst.reason,
    limitBytes,
    freeBytes: limitBytes === null || usedBytes === null ? null : Math.max(0, limitBytes - usedBytes - lost),
    evictionsPerSec: rate('evictionsPerSec'),
    victimIdleSec: idle.length ? Math.min(...idle) : null,
    hitRatio: hitRatioOf(rate('hitsPerSec'), rate('missesPerSec')),
  };
}
