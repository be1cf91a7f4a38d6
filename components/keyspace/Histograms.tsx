import { Text } from '@mantine/core';
import { Empty } from '@/components/ui/Empty';
import { Section } from '@/components/ui/Section';
import { idleCaveats } from '@/components/values/format-idle';
import type { Query } from '@/lib/client/api';
import { useCluster } from '@/lib/client/use-clusters';
import type { Bucket, Histogram, InsightsReply } from '@/lib/model/insights';
import { formatBytes, formatDuration } from '@/lib/model/units';
import { type AmountBar, AmountBars } from './AmountBars';
import { useAmounts } from './use-sample';

function rangeOf({ min, max }: Bucket, format: (figure: number) => string): string {
  if (max === null) return `${format(min)} or more`;
  return min === 0 ? `Under ${format(max + 1)}` : `${format(min)} – ${format(max + 1)}`;
}

interface DistributionProps {
  title: string;
  hint: string;
  histogram: Histogram;
  bar: (bucket: Bucket) => Omit<AmountBar, 'keys' | 'bytes'>;
  last?: AmountBar;
}

function Distribution({ title, hint, histogram: { buckets, unknown }, bar, last }: DistributionProps) {
  const amounts = useAmounts();
  const used = buckets.slice(0, buckets.findLastIndex(({ keys }) => keys > 0) + 1);
  const bars = [...used.map((bucket) => ({ ...bucket, ...bar(bucket) })), ...(last ? [last] : [])];
  return (
    <Section title={title} hint={hint}>
      {bars.every(({ keys }) => keys === 0) ? (
        <Empty title="Unknown">The scan does not have this figure for any key.</Empty>
      ) : (
        <>
          <AmountBars heading="Range" bars={bars} />
          {unknown > 0 && (
            <Text size="xs" c="dimmed" mt="xs">
              Unknown for {amounts.keys(unknown)}.
            </Text>
          )}
        </>
      )}
    </Section>
  );
}

export function Histograms({ insights, listOf }: { insights: InsightsReply; listOf: (filter: Query) => string }) {
  const caveat = idleCaveats[useCluster().engine];
  return (
    <>
      <Distribution
        title="Size"
        hint="The memory that a key takes"
        histogram={insights.sizes}
        bar={(bucket) => ({
          label: rangeOf(bucket, formatBytes),
          href: listOf({ minBytes: bucket.min, maxBytes: bucket.max }),
        })}
      />
      <Distribution
        title="TTL"
        hint="The time that a key has left"
        histogram={insights.ttls}
        bar={(bucket) => ({
          label: rangeOf(bucket, formatDuration),
          href: listOf({ expires: 'true', minTtlSec: bucket.min, maxTtlSec: bucket.max }),
        })}
        last={{ ...insights.neverExpiring, label: 'Never expires', href: listOf({ expires: 'false' }) }}
      />
      <Distribution
        title="Idle time"
        hint={caveat ? `At most: ${caveat}` : 'Since it was last used, as the scan saw it'}
        histogram={insights.idle}
        bar={(bucket) => ({ label: rangeOf(bucket, formatDuration) })}
      />
    </>
  );
}
