import { Area, AreaChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { Section } from '@/components/ui/Section';
import { formatMoment } from '@/components/ui/time';
import type { Timeline } from '@/lib/client/timeline';
import type { Metrics } from '@/lib/model/metrics';
import type { ChartSpec } from './chart-specs';
import classes from './charts.module.css';
import { timeTicks } from './scales';

const tick = { fontSize: 11, fill: 'var(--mantine-color-dimmed)' };
const margin = { top: 8, right: 4, bottom: 0, left: 0 };
const cursor = { stroke: 'var(--mantine-color-dimmed)', strokeWidth: 1 };
const activeDot = { r: 3, stroke: 'var(--surface)' };

function Readings({ spec, metrics }: { spec: ChartSpec; metrics: Metrics | undefined }) {
  return spec.series.map(({ metric, label, color, reference }) => (
    <span key={metric} className={classes.reading}>
      <i style={{ borderColor: color, borderTopStyle: reference ? 'dotted' : 'solid' }} />
      {label} <b>{spec.unit.format(metrics?.[metric] ?? null)}</b>
    </span>
  ));
}

export function TimeChart({ spec, timeline: { points, from, to } }: { spec: ChartSpec; timeline: Timeline }) {
  const known = points.flatMap((point) => spec.series.flatMap(({ metric }) => point[metric] ?? []));
  const values = spec.unit.ticks(Math.max(0, ...known));
  const times = timeTicks(from, to);
  return (
    <Section title={spec.title} actions={<Readings spec={spec} metrics={points.at(-1)} />}>
      <AreaChart
        responsive
        width="100%"
        height={148}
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
          width={62}
          domain={[0, values.at(-1) ?? 1]}
          // Without this, recharts drops the axis of a chart that has no values.
          allowDataOverflow={known.length === 0}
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
          position={{ y: 8 }}
          content={({ active, label }) =>
            active && typeof label === 'number' ? (
              <div className={classes.tip}>
                {formatMoment(label)}
                <Readings spec={spec} metrics={points.find(({ time }) => time === label)} />
              </div>
            ) : null
          }
        />
        {spec.series.map(({ metric, label, color, reference }) => (
          <Area
            key={metric}
            dataKey={metric}
            name={label}
            stroke={color}
            strokeWidth={reference ? 1 : 1.5}
            strokeDasharray={reference ? '4 4' : undefined}
            strokeLinecap="round"
            strokeLinejoin="round"
            fill={color}
            fillOpacity={reference ? 0 : 0.07}
            activeDot={activeDot}
            isAnimationActive={false}
          />
        ))}
      </AreaChart>
    </Section>
  );
}
