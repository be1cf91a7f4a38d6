import { Group, NativeSelect, Skeleton, Text } from '@mantine/core';
import { useMemo } from 'react';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import { useEarlierHistory, type useHistory } from '@/lib/client/use-history';
import type { Metrics } from '@/lib/model/metrics';
import { specsFor } from './chart-specs';
import { type ChartView, earlierPoints } from './chart-view';
import classes from './charts.module.css';
import { Legend } from './Legend';
import { marksWithin } from './mark-groups';
import { RangeActions, ResetZoom } from './RangeActions';
import { RangePicker } from './RangePicker';
import { Reading, Readings } from './Readings';
import { formatDated, formatSpan } from './span';
import { TimeChart } from './TimeChart';
import { comparisons, useComparison, useRange, useZoom } from './use-range';

const optionOf = ({ id, label }: { id: string; label: string }) => ({ value: id, label });

interface ChartsProps {
  cluster: string;
  node?: string;
  history: ReturnType<typeof useHistory>;
  /** The present figures, which head each chart unless it is zoomed. */
  latest: Metrics;
}

export function Charts({ cluster, node, history: { query, timeline, span }, latest }: ChartsProps) {
  const [range] = useRange();
  const [zoom, setZoom] = useZoom();
  const [comparison, setComparison] = useComparison();
  const earlier = useEarlierHistory(cluster, node, span, comparison?.ms);
  const marks = query.data?.marks;
  const view = useMemo((): ChartView => {
    const before = comparison && earlier.data && { ...earlier.data, label: comparison.label };
    // The earlier period may have samples where this one has none.
    const from = Math.max(span.from, Math.min(timeline.from, before?.points[0]?.time ?? timeline.from));
    return { ...timeline, from, marks: marksWithin(marks ?? [], { from, to: timeline.to }), earlier: before };
  }, [timeline, span.from, marks, comparison, earlier.data]);

  const specs = specsFor(timeline.points);
  const settled = query.isSuccess && !query.isPlaceholderData;
  const [oldest] = timeline.points;
  const short = settled && oldest && timeline.to - oldest.time < range.ms * 0.95;
  const last = `The last ${range.words ?? range.label}${short ? `: samples begin ${formatDated(oldest.time)}` : ''}`;
  const noEarlier = earlier.isSuccess && !earlier.isPlaceholderData && earlierPoints(view).length === 0;
  const error = query.error ?? earlier.error;
  return (
    <>
      <Group justify="space-between" gap="xs">
        <Group gap="xs" mih={30}>
          <Text size="sm" c={zoom ? undefined : 'dimmed'}>
            {zoom ? formatSpan(zoom) : last}
          </Text>
          <ResetZoom />
        </Group>
        <Group gap="xs">
          <RangePicker />
          <NativeSelect
            aria-label="Compare with"
            size="xs"
            value={comparison?.id ?? ''}
            onChange={({ target }) => setComparison(target.value)}
            data={[{ value: '', label: 'No comparison' }, ...comparisons.map(optionOf)]}
          />
          <RangeActions cluster={cluster} node={node} shown={span} />
        </Group>
      </Group>
      <Legend view={view} marksLeftOut={query.data?.marksLeftOut} hitRatio>
        {comparison && (
          <Reading
            color="var(--series-1)"
            look="dashed"
            label={noEarlier ? `No samples from the ${comparison.id} before` : comparison.label}
          />
        )}
        <Text size="xs" c="dimmed" className={classes.hint}>
          Drag across a chart to zoom
        </Text>
      </Legend>
      {error && <Notice tone="warning">Stored history could not be read. {error.message}</Notice>}
      {zoom && settled && !oldest && <Notice>No samples are stored for this range.</Notice>}
      <div className={classes.grid} aria-busy={query.isPlaceholderData}>
        {specs.map((spec, index) =>
          query.isPending ? (
            <Skeleton key={spec.title} height={226} />
          ) : (
            <Section
              key={spec.title}
              title={spec.title}
              actions={<Readings spec={spec} metrics={zoom ? timeline.points.at(-1) : latest} />}
            >
              <TimeChart spec={spec} view={view} tabStops={index === 0} onZoom={setZoom} />
            </Section>
          ),
        )}
      </div>
    </>
  );
}
