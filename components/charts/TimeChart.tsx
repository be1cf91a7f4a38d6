import { memo } from 'react';
import { Area, AreaChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import type { Span } from '@/lib/client/timeline';
import type { ChartSpec } from './chart-specs';
import { type ChartView, earlierPoints, peakOf } from './chart-view';
import classes from './charts.module.css';
import { Layers } from './Layers';
import { Marks } from './Marks';
import { ReadingsAt } from './Readings';
import { timeTicks } from './scales';
import { formatSpan } from './span';
import { INSET, useDrag } from './use-drag';

const tick = { fontSize: 11, fill: 'var(--mantine-color-dimmed)' };
const margin = { top: 6, right: INSET.right, bottom: 0, left: 0 };
const cursor = { stroke: 'var(--mantine-color-dimmed)', strokeWidth: 1 };
const activeDot = { r: 3, stroke: 'var(--surface)' };

interface PlotProps {
  spec: ChartSpec;
  view: ChartView;
  height?: number;
  threshold?: number;
}

const Plot = memo(function Plot({ spec, view, height = 148, threshold }: PlotProps) {
  const { points, from, to } = view;
  const earlier = earlierPoints(view);
  const known = spec.series
    .flatMap(({ metric, reference }) => [
      ...points.flatMap((point) => [point[metric], peakOf(point, metric)]),
      ...(reference ? [] : earlier.map((point) => point[metric])),
    ])
    .filter((value) => value !== null);
  const values = spec.unit.ticks(Math.max(0, threshold ?? 0, ...known));
  const top = values.at(-1) ?? 1;
  const times = timeTicks(from, to);
  return (
    <AreaChart
      responsive
      width="100%"
      height={height}
      data={points}
      margin={margin}
      syncId="time"
      className={classes.plot}
      aria-label={`${spec.title} over time`}
    >
      <CartesianGrid vertical={false} stroke="var(--line)" strokeOpacity={0.7} />
      <XAxis
        dataKey="time"
        type="number"
        domain={[from, to]}
        allowDataOverflow
        ticks={times.ticks}
        tickFormatter={times.format}
        tick={tick}
        tickSize={4}
        tickMargin={6}
        height={24}
        stroke="var(--line)"
      />
      <YAxis
        width={INSET.left}
        domain={[0, top]}
        // Without this, recharts drops the axis of a chart that has no values.
        allowDataOverflow={points.every((point) => spec.series.every(({ metric }) => point[metric] === null))}
        ticks={values}
        interval={0}
        tickFormatter={spec.unit.tick}
        tick={tick}
        tickLine={false}
        axisLine={false}
      />
      <Tooltip
        isAnimationActive={false}
        filterNull={false}
        cursor={cursor}
        position={{ y: 0 }}
        content={({ active, label }) =>
          active && typeof label === 'number' ? <ReadingsAt spec={spec} view={view} time={label} /> : null
        }
      />
      <Layers spec={spec} view={view} top={top} threshold={threshold} />
      {spec.series.map(({ metric, label, color, reference }) => (
        <Area
          key={metric}
          dataKey={metric}
          name={label}
          stroke={color}
          strokeWidth={1.5}
          strokeDasharray={reference ? '0.1 4' : undefined}
          strokeLinecap="round"
          strokeLinejoin="round"
          fill={color}
          fillOpacity={reference ? 0 : 0.06}
          activeDot={activeDot}
          isAnimationActive={false}
        />
      ))}
    </AreaChart>
  );
});

interface TimeChartProps extends PlotProps {
  /** Whether the Tab key stops on this chart's marks. */
  tabStops: boolean;
  onZoom: (span: Span) => void;
}

/** A plot with its marks. Dragging across it zooms. */
export const TimeChart = memo(function TimeChart({ view, tabStops, onZoom, ...plot }: TimeChartProps) {
  const { shown, selection, handlers } = useDrag(view, onZoom);
  const inset = { marginLeft: INSET.left, marginRight: INSET.right };
  return (
    <div className={classes.chart}>
      <div style={inset}>
        <Marks view={shown} tabStops={tabStops} onZoom={onZoom} />
      </div>
      <div className={classes.draggable} data-dragging={selection ? true : undefined} {...handlers}>
        <Plot view={shown} {...plot} />
        {selection && (
          <div className={classes.selection} style={inset}>
            <div style={{ left: `${selection.left * 100}%`, width: `${selection.width * 100}%` }} />
            <span className={classes.tip}>{formatSpan(selection.span)}</span>
          </div>
        )}
      </div>
    </div>
  );
});
