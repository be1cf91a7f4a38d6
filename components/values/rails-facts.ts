import type { Fact } from '@/components/ui/Facts';
import type { RailsEntry } from '@/lib/model/rails-entry';
import { formatDuration } from '@/lib/model/units';

const formatExpiry = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23' })
  .format;

export const hasExpired = ({ leftSec }: RailsEntry): boolean => leftSec !== null && leftSec <= 0;

function expiryOf({ leftSec }: RailsEntry): string {
  if (leftSec === null) return 'No expiry';
  return leftSec > 0 ? `In ${formatDuration(leftSec)}` : `${formatDuration(-leftSec)} ago`;
}

export function railsFactsOf(entry: RailsEntry): Fact[] {
  const { expiresAt, version } = entry;
  return [
    {
      label: 'Rails expiry',
      value: expiryOf(entry),
      note: expiresAt !== null && formatExpiry(expiresAt),
    },
    { label: 'Rails cache version', value: version || 'None' },
  ];
}

/** Null if the entry has no expiry of its own, so that the TTL alone decides. */
export function ttlWarningOf(entry: RailsEntry): string | null {
  if (entry.leftSec === null) return null;
  const when = hasExpired(entry) ? 'has passed' : `comes in ${formatDuration(entry.leftSec)}`;
  return `A longer TTL will not help. Rails goes by the expiry inside the entry, which ${when}.`;
}
