import type { ScanCost } from '@/lib/model/opening';
import { formatBytes, formatDuration, formatShort } from '@/lib/model/units';

const roughly = (seconds: number) => formatDuration(seconds < 60 ? Math.ceil(seconds) : Math.round(seconds / 60) * 60);

/** Follows its subject, as in "A search reads…". */
export function listingCostOf(cost: ScanCost | null): string {
  if (!cost) return 'reads every key, and the servers do not say how many there are';
  const [near, far] = [roughly(cost.nearSec), roughly(cost.farSec)];
  const time = near === far ? near : `${near} (${far} over a slow link)`;
  return `reads about ${formatShort(cost.keys)} keys in roughly ${time}`;
}

export function fullScanCostOf(cost: ScanCost | null): string {
  const listing = `A full scan ${listingCostOf(cost)}`;
  if (!cost) return `${listing}. It may take all of keys.memoryBudget.`;
  const limit = cost.overBudget ? ', the whole budget, which will not hold them all' : '';
  return `${listing}, and takes about ${formatBytes(cost.memoryBytes)} of Cachescope's memory${limit}.`;
}
