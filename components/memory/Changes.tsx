import { Text } from '@mantine/core';
import { TrendingDown, TrendingUp } from 'lucide-react';
import { NamespaceLink } from '@/components/census/NamespaceLink';
import { formatNear } from '@/components/ui/time';
import type { NamespaceGrowth } from '@/lib/model/census';
import { formatBytes } from '@/lib/model/units';
import classes from './memory.module.css';

const MOST_CHANGES = 3;

function describeExpiry({ bytes, neverExpiringShare: share }: NamespaceGrowth): string {
  if (bytes < 0 || share == null || share < 0.1) return '';
  return share > 0.995
    ? ', and none of it expires'
    : `, and ${Math.min(99, Math.round(share * 100))}% of it never expires`;
}

/** The largest changes, in words. */
export function Changes({ changes, exact }: { changes: NamespaceGrowth[]; exact: boolean }) {
  if (changes.length === 0) {
    return (
      <Text size="md" fw={500}>
        No namespace has clearly grown or shrunk in this range.
      </Text>
    );
  }
  return (
    <ul className={classes.changes} aria-label="Largest changes">
      {changes.slice(0, MOST_CHANGES).map((change) => {
        const { namespace, bytes, since } = change;
        const Icon = bytes > 0 ? TrendingUp : TrendingDown;
        return (
          <li key={namespace}>
            <Icon size={16} aria-hidden />
            <span>
              <NamespaceLink namespace={namespace} /> {bytes > 0 ? 'grew' : 'shrank'} by {exact ? '' : 'about '}
              <b>{formatBytes(Math.abs(bytes))}</b>
              {since !== undefined && ` since ${formatNear(since)}`}
              {describeExpiry(change)}.
            </span>
          </li>
        );
      })}
    </ul>
  );
}
