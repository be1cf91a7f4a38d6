import { ratio } from '@/lib/model/metrics';
import { formatPercent, formatRate } from '@/lib/model/units';
import { describeFailedSaves, refusalCauses, remediesFor, whyRefused } from '@/lib/model/write-trouble';
import { type Check, holdsItems } from '../check';
import { cannotTell, need } from '../facts';

const refusedWrites: Check = {
  id: 'writes-refused',
  subject: 'Refused writes',
  title: 'Writes are refused',
  appliesTo: holdsItems,
  run(node) {
    const { refusedFor, metrics } = need(node.poll);
    const { refusedWritesPerSec, opsPerSec } = need(node.recent);
    if (refusedWritesPerSec === null) cannotTell('The server does not count the writes that it refuses.');
    // Items that are too large have a check of their own.
    if (refusedWritesPerSec === 0 || refusedFor.join() === 'tooLarge') return null;
    return {
      severity: metrics.refusedWritesPerSec ? 'critical' : 'warning',
      effect: ratio(refusedWritesPerSec, refusedWritesPerSec + (opsPerSec ?? 0)) ?? 0,
      evidence: `It has lately refused ${formatRate(refusedWritesPerSec)} ${whyRefused(refusedFor) || 'of its writes'}.`,
      advice: `What the application could not store will miss, or be read stale. ${remediesFor(refusedFor)}`.trim(),
      fixes: [],
    };
  },
};

const failedSave: Check = {
  id: 'save-failed',
  subject: 'Saving to disk',
  title: 'It cannot save to disk',
  engine: 'redis',
  appliesTo: holdsItems,
  run(node) {
    const { failedSaves, metrics } = need(node.poll);
    if (metrics.saveFailed === null) cannotTell('The server does not say how its last save went.');
    if (failedSaves.length === 0) return null;
    return {
      severity: 'critical',
      effect: 1,
      evidence: describeFailedSaves(failedSaves),
      advice: `A restart would lose what changed since, and writes may be refused meanwhile. ${refusalCauses.disk.remedy}`,
      fixes: [],
    };
  },
};

const diskMisses: Check = {
  id: 'extstore-misses',
  subject: 'Reads from extstore',
  title: 'Reads miss because extstore lost their items',
  engine: 'memcached',
  appliesTo: ({ poll }) => 'value' in poll && 'miss_from_extstore' in poll.value.stats,
  run(node) {
    const { diskMissesPerSec, hitsPerSec, missesPerSec } = need(node.recent);
    if (!diskMissesPerSec) return null;
    const share = ratio(diskMissesPerSec, (hitsPerSec ?? 0) + (missesPerSec ?? 0));
    return {
      severity: 'warning',
      effect: share ?? 0,
      evidence: `${formatPercent(share)} of reads found the key in memory and its value gone from the disk.`,
      advice:
        'A full disk drops its oldest pages: give ext_path a larger size, or add a node. If the node page shows failed checksums, the disk may be faulty.',
      fixes: [],
    };
  },
};

export const failureChecks = [refusedWrites, failedSave, diskMisses];
