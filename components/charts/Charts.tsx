import { Group, SegmentedControl, Skeleton, Text } from '@mantine/core';
import { Notice } from '@/components/ui/Notice';
import { formatMoment } from '@/components/ui/time';
import type { useHistory } from '@/lib/client/use-history';
import { chartSpecs } from './chart-specs';
import classes from './charts.module.css';
import { TimeChart } from './TimeChart';
import { ranges, useRange } from './use-range';

export function Charts({ history: { query, timeline } }: { history: ReturnType<typeof useHistory> }) {
  const [range, setRange] = useRange();
  const [oldest] = timeline.points;
  const short = oldest && !query.isPlaceholderData && timeline.to - oldest.time < range.ms * 0.95;
  return (
    <>
      <Group justify="space-between" gap="xs">
        <Text size="sm" c="dimmed">
          {short ? `The last ${range.label}: samples begin ${formatMoment(oldest.time)}` : `The last ${range.label}`}
        </Text>
        <SegmentedControl
          aria-label="Time range"
          size="xs"
          withItemsBorders={false}
          value={range.id}
          onChange={setRange}
          data={ranges.map(({ id, label }) => ({ value: id, label }))}
        />
      </Group>
      {query.error && <Notice tone="warning">Stored history could not be read. {query.error.message}</Notice>}
      <div className={classes.grid}>
        {chartSpecs.map((spec) =>
          query.isPending ? (
            <Skeleton key={spec.title} height={216} />
          ) : (
            <TimeChart key={spec.title} spec={spec} timeline={timeline} />
          ),
        )}
      </div>
    </>
  );
}
