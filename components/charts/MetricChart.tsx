import { Group, Text } from '@mantine/core';
import { useMemo } from 'react';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { fitted } from '@/lib/client/timeline';
import { useHistory } from '@/lib/client/use-history';
import type { MetricName } from '@/lib/model/metrics';
import { specOf } from './chart-specs';
import { Legend } from './Legend';
import { marksWithin } from './mark-groups';
import { RangeActions, ResetZoom } from './RangeActions';
import { Reading } from './Readings';
import { formatSpan } from './span';
import { TimeChart } from './TimeChart';
import { useZoom } from './use-range';

interface MetricChartProps {
  cluster: string;
  /** Without it, the cluster's totals. */
  node?: string | null;
  /** `up` is not stored: it shows latency, whose gaps are the outages. */
  metric: MetricName | 'up';
  from: number;
  /** null follows the present. */
  to: number | null;
  threshold?: number | null;
}

/** One metric in a section of its own, for any page. */
export function MetricChart({ cluster, metric, from, to, ...props }: MetricChartProps) {
  const node = props.node ?? undefined;
  const threshold = metric === 'up' ? undefined : (props.threshold ?? undefined);
  const [zoom, setZoom] = useZoom();
  const { query, timeline, span } = useHistory(cluster, zoom ?? { from, to }, node);
  const marks = query.data?.marks;
  const fits = !zoom && timeline.points.length > 0;
  const view = useMemo(() => {
    const drawn = fits ? fitted(timeline) : timeline;
    return { ...drawn, marks: marksWithin(marks ?? [], drawn) };
  }, [timeline, fits, marks]);
  const spec = useMemo(() => specOf(metric === 'up' ? 'latencyMs' : metric), [metric]);
  const empty = view.points.every((point) => spec.series.every(({ metric }) => point[metric] === null));
  const actions = query.data && (
    <Group gap="xs">
      <ResetZoom />
      <RangeActions cluster={cluster} node={node} shown={span} />
    </Group>
  );
  return (
    <Section title={spec.title} hint={query.data && formatSpan(view)} actions={actions}>
      <Loaded query={query} height={236}>
        {({ marksLeftOut }) => (
          <>
            <TimeChart spec={spec} view={view} height={196} threshold={threshold} tabStops onZoom={setZoom} />
            <Legend view={view} marksLeftOut={marksLeftOut} hitRatio={metric === 'hitRatio'}>
              {threshold !== undefined && (
                <Reading label="Threshold" value={spec.unit.format(threshold)} color="var(--critical)" look="dashed" />
              )}
              {(empty || metric === 'up') && (
                <Text size="xs" c="dimmed">
                  {empty ? 'No figures are stored for this range' : 'A gap is a time without an answer'}
                </Text>
              )}
            </Legend>
          </>
        )}
      </Loaded>
    </Section>
  );
}
