import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { countOf, formatDuration } from '@/lib/model/units';
import type { ChartView } from './chart-view';
import { MarkLegend } from './Marks';
import { Reading } from './Readings';

interface LegendProps {
  view: ChartView;
  marksLeftOut?: number;
  /** Whether a hit ratio is shown: its band reaches down. */
  hitRatio: boolean;
  children?: ReactNode;
}

/** Says what the points, bands and marks of the charts stand for. */
export function Legend({ view, marksLeftOut = 0, hitRatio, children }: LegendProps) {
  const rolledUp = view.points.some(({ peaks }) => peaks);
  return (
    <Group gap="0 1rem" mih={20}>
      {rolledUp && (
        <>
          <Reading color="var(--series-1)" label={`Means over ${formatDuration(view.stepMs / 1000)}`} />
          <Reading color="var(--series-1)" look="band" label={hitRatio ? 'Peaks (for hit ratio, lows)' : 'Peaks'} />
        </>
      )}
      {children}
      <MarkLegend marks={view.marks} />
      {marksLeftOut > 0 && (
        <Text size="xs" c="dimmed">
          {countOf(marksLeftOut, 'more event')} not marked: zoom in to see them
        </Text>
      )}
    </Group>
  );
}
