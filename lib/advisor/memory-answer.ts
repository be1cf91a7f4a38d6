import { aboutNodes, MemoryAnswer } from '@/lib/model/advice';
import { type Figure, hitRatioOf, sumKnown } from '@/lib/model/metrics';
import { countOf, formatPercent, formatRate } from '@/lib/model/units';
import { isPrimary } from './check';
import { GOOD_HIT_RATIO } from './checks/traffic';
import { ifKnown, type NodeFacts } from './facts';
import type { Recent } from './recent';

const NEARLY_FULL = 0.9;
const LONG_IDLE_SEC = 3600;

type Verdict = Pick<MemoryAnswer, 'answer' | 'headline' | 'reason'>;

const verdict = (answer: Verdict['answer'], headline: string, reason: string): Verdict => ({
  answer,
  headline,
  reason,
});

function whileEvicting({ address, evicting }: NodeFacts, recent: Recent): Verdict {
  const reason = `${address} ${evicting?.summary ?? `evicts ${formatRate(recent.evictionsPerSec)}.`}`;
  const cause = evicting?.diagnosis.cause;
  if (cause === 'slab-imbalance') return verdict('maybe', 'Not yet: first move the memory you have', reason);
  if (cause === 'unread-writes') return verdict('maybe', 'Perhaps not: what is evicted was never read', reason);
  if (evicting?.recentlyUsed) return verdict('yes', 'Yes: items in use are being evicted', reason);
  if ((evicting?.diagnosis.evidence?.victimIdleSec ?? 0) >= LONG_IDLE_SEC) {
    return verdict('maybe', 'Probably not: only long-idle items are evicted', reason);
  }
  const hitRatio = hitRatioOf(recent.hitsPerSec, recent.missesPerSec);
  return cause === 'capacity' && hitRatio !== null && hitRatio < GOOD_HIT_RATIO
    ? verdict('yes', 'Probably: the cache is full and reads miss', reason)
    : verdict('maybe', 'Perhaps: items are being evicted', reason);
}

function verdictOn(node: NodeFacts): Verdict {
  const { address, poll } = node;
  const unknown = (why: string) => verdict('unknown', 'Not known', aboutNodes(address, why));
  if ('missing' in poll) return unknown(poll.missing);
  if ('missing' in node.recent) return unknown(node.recent.missing);
  const recent = node.recent.value;
  const { memoryRatio, limitBytes } = poll.value.metrics;
  if (recent.refusedWritesPerSec) {
    const reason = `${address} refuses writes for lack of memory, at ${formatRate(recent.refusedWritesPerSec)}.`;
    return verdict('yes', 'Yes: writes are being refused', reason);
  }
  if (recent.evictionsPerSec === null) return unknown('It does not report evictions.');
  if (recent.evictionsPerSec > 0) return whileEvicting(node, recent);
  const neverEvicts = poll.value.stats.maxmemory_policy === 'noeviction' || ifKnown(node.settings)?.evictions === 'off';
  if (neverEvicts && (memoryRatio ?? 0) >= NEARLY_FULL) {
    const reason = `${address} is ${formatPercent(memoryRatio)} full, and refuses writes rather than evict.`;
    return verdict('yes', 'Yes, soon: writes will be refused', reason);
  }
  const unbounded = limitBytes === null ? ' With no limit set, only the host bounds its growth.' : '';
  return verdict('no', 'No', `Nothing was evicted, so more memory would not have saved a miss.${unbounded}`);
}

/** "Do I need more memory?" The neediest primary answers, and "no" takes every one of them. */
export function answerMemory(nodes: NodeFacts[]): MemoryAnswer {
  const primaries = nodes.filter(isPrimary);
  const rank = ({ answer }: Verdict) => MemoryAnswer.shape.answer.options.indexOf(answer);
  const verdicts = primaries.map(verdictOn).sort((a, b) => rank(a) - rank(b));
  const worst = verdicts[0] ?? verdict('unknown', 'Not known', 'No node of this cluster is known to hold items.');
  const alike = worst.answer === 'no' ? 0 : verdicts.filter(({ headline }) => headline === worst.headline).length - 1;

  const metrics = primaries.map(({ poll }) => ifKnown(poll)?.metrics);
  const whole = (figures: (Figure | undefined)[]) =>
    figures.every((figure) => typeof figure === 'number') ? sumKnown(figures) : null;
  const limitBytes = whole(metrics.map((node) => node?.limitBytes));
  const usedBytes = whole(metrics.map((node) => node?.usedBytes));
  // memcached's used bytes leave out the unused ends of chunks, which no item can have.
  const lost = sumKnown(primaries.flatMap(({ slabs }) => ifKnown(slabs)?.map((slab) => slab.roundingBytes) ?? [])) ?? 0;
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
