import { hitRatioOf, ratio } from '@/lib/model/metrics';
import { formatPercent, formatRate } from '@/lib/model/units';
import { type Check, holdsItems, isPrimary } from '../check';
import { cannotTell, need } from '../facts';

export const GOOD_HIT_RATIO = 0.9;
const MIN_READS = 100;

const hitRatio: Check = {
  id: 'hit-ratio',
  subject: 'Hit ratio',
  title: 'The hit ratio is under 90%',
  appliesTo: holdsItems,
  run(node) {
    const { hitsPerSec, missesPerSec, evictionsPerSec, seconds } = need(node.recent);
    const readsPerSec = (hitsPerSec ?? 0) + (missesPerSec ?? 0);
    const share = hitRatioOf(hitsPerSec, missesPerSec);
    if (share === null || readsPerSec * seconds < MIN_READS) cannotTell(`Fewer than ${MIN_READS} recent reads.`);
    if (share >= GOOD_HIT_RATIO) return null;
    const cause =
      evictionsPerSec === 0
        ? 'Nothing was evicted, so memory is not the cause: look for short TTLs, keys that are never stored, or a cache still warming up.'
        : 'Evictions may be the cause; so may short TTLs, or keys that are never stored.';
    return {
      severity: 'warning',
      effect: 1 - share,
      evidence: `${formatPercent(share)} of reads hit, at ${formatRate(readsPerSec)}.`,
      advice: `${cause} A capture on the Traffic tab shows what is being read.`,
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
    if (!evicting.recentlyUsed) return null;
    const { advice, commands = [] } = evicting.diagnosis;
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
