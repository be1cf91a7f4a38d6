import { costsHits } from '@/lib/alerts/diagnosis/verdict';
import { hitRatioOf, ratio } from '@/lib/model/metrics';
import { formatPercent, formatRate } from '@/lib/model/units';
import { type Check, holdsItems, isPrimary } from '../check';
import { cannotTell, need } from '../facts';
import type { Recent } from '../recent';

export const GOOD_HIT_RATIO = 0.9;
const MIN_READS = 100;

function causeOfMisses({ diskMissesPerSec, missesPerSec, refusedWritesPerSec, evictionsPerSec }: Recent): string {
  if (diskMissesPerSec) {
    return `${formatPercent(ratio(diskMissesPerSec, missesPerSec))} of the misses were of items that extstore had lost.`;
  }
  if (refusedWritesPerSec) return 'Writes were refused, and what could not be stored misses.';
  return evictionsPerSec === 0
    ? 'Nothing was evicted, so memory is not the cause: look for short TTLs, keys that are never stored, or a cache still warming up.'
    : 'Evictions may be the cause; so may short TTLs, or keys that are never stored.';
}

const hitRatio: Check = {
  id: 'hit-ratio',
  subject: 'Hit ratio',
  title: 'The hit ratio is under 90%',
  appliesTo: holdsItems,
  run(node) {
    const recent = need(node.recent);
    const { hitsPerSec, missesPerSec, seconds } = recent;
    const readsPerSec = (hitsPerSec ?? 0) + (missesPerSec ?? 0);
    const share = hitRatioOf(hitsPerSec, missesPerSec);
    if (share === null || readsPerSec * seconds < MIN_READS) cannotTell(`Fewer than ${MIN_READS} recent reads.`);
    if (share >= GOOD_HIT_RATIO) return null;
    return {
      severity: 'warning',
      effect: 1 - share,
      evidence: `${formatPercent(share)} of reads hit, at ${formatRate(readsPerSec)}.`,
      advice: `${causeOfMisses(recent)} A capture on the Traffic tab shows what is being read.`,
      fixes: [],
    };
  },
};

const evictions: Check = {
  id: 'evictions',
  subject: 'Evictions of items in use',
  title: 'Items in use are being evicted',
  appliesTo: isPrimary,
  run({ recent, evicting }) {
    const { evictionsPerSec, opsPerSec } = need(recent);
    if (evictionsPerSec === 0) return null;
    if (!evicting || evicting.diagnosis.cause === 'unknown') cannotTell('Too little is known of what was evicted.');
    const { advice, commands = [], verdict } = evicting.diagnosis;
    if (!evicting.recentlyUsed && !costsHits(evicting.diagnosis)) {
      if (verdict?.kind !== 'recent' || verdict.hitRatioCost !== null) return null;
      cannotTell('The victims were used minutes ago, and the census has not measured whether they are missed.');
    }
    return {
      severity: 'warning',
      effect: ratio(evictionsPerSec, opsPerSec) ?? 0,
      evidence: `It ${evicting.summary}`,
      advice,
      fixes: commands,
      fixableLive: commands.length > 0,
    };
  },
};

export const trafficChecks = [hitRatio, evictions];
