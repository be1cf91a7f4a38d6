import {
  CartesianGrid,
  Line,
  LineChart,
  ReferenceArea,
  ReferenceDot,
  ReferenceLine,
  Tooltip,
  XAxis,
  YAxis,
} from 'recharts';
import charts from '@/components/charts/charts.module.css';
import type { Figure } from '@/lib/model/metrics';
import { formatBytes, formatPercent } from '@/lib/model/units';
import type { Needed } from './memory-for';
import { greyRanges, type Size } from './sizes';

const DIMMED = 'var(--mantine-color-dimmed)';
const text = { fontSize: 11, fill: DIMMED };
const margin = { top: 20, right: 24, bottom: 0, left: 0 };
const dot = { r: 3, fill: 'var(--series-1)', strokeWidth: 0 };

/** A narrow range's label must spill into the plot, not out of it. */
function labelPosition(from: number, to: number) {
  if (from >= 0) return 'insideBottomRight';
  return to <= 0 ? 'insideBottomLeft' : 'insideBottom';
}

export interface CurveChartProps {
  sizes: Size[];
  todayBytes: number;
  measured: Figure;
  /** Marked where the curve reaches it. */
  target?: Needed | null;
}

export function CurveChart({ sizes, todayBytes, measured, target }: CurveChartProps) {
  const least = sizes.some(({ step }) => step < -1.01) ? -2 : -1;
  return (
    <LineChart
      responsive
      width="100%"
      height={260}
      data={sizes}
      margin={margin}
      className={charts.plot}
      aria-label="Expected hit ratio by memory limit"
    >
      <CartesianGrid vertical={false} stroke="var(--line)" strokeOpacity={0.7} />
      <XAxis
        dataKey="step"
        type="number"
        domain={[least, 2]}
        ticks={[-2, -1, 0, 1, 2].filter((step) => step >= least)}
        interval={0}
        tickFormatter={(step: number) => formatBytes(todayBytes * 2 ** step)}
        tick={text}
        height={42}
        stroke="var(--line)"
        label={{ ...text, value: "The cluster's memory limit", position: 'insideBottom' }}
      />
      <YAxis
        width={54}
        domain={[0, 1]}
        allowDataOverflow={sizes.every((size) => size.hitRatio === null)}
        ticks={[0, 0.25, 0.5, 0.75, 1]}
        tickFormatter={(ratio: number) => `${ratio * 100}%`}
        tick={text}
        tickLine={false}
        axisLine={false}
        label={{ ...text, value: 'Hit ratio', angle: -90, position: 'insideLeft', textAnchor: 'middle' }}
      />
      {greyRanges(sizes).map(({ from, to, label }) => (
        <ReferenceArea
          key={from}
          x1={from}
          x2={to}
          fill={DIMMED}
          fillOpacity={0.14}
          label={{ ...text, value: label, position: labelPosition(from, to), offset: 8 }}
        />
      ))}
      <ReferenceLine x={0} stroke={DIMMED} strokeDasharray="3 3" label={{ ...text, value: 'Today', position: 'top' }} />
      <Tooltip
        isAnimationActive={false}
        filterNull={false}
        cursor={{ stroke: DIMMED }}
        content={({ active, label }) => {
          const size = active && sizes.find(({ step }) => step === label);
          if (!size) return null;
          return (
            <div className={charts.tip}>
              <span className={charts.reading}>
                {formatBytes(size.limitBytes)}
                <b>{size.gap ?? formatPercent(size.hitRatio)}</b>
              </span>
            </div>
          );
        }}
      />
      <Line dataKey="hitRatio" stroke="var(--series-1)" strokeWidth={2} dot={dot} isAnimationActive={false} />
      {target?.kind === 'about' && (
        <ReferenceDot
          x={target.step}
          y={target.hitRatio}
          r={6}
          fill="none"
          stroke="var(--mantine-color-text)"
          label={{ ...text, value: 'Target', position: target.hitRatio > 0.2 ? 'bottom' : 'top' }}
        />
      )}
      {measured !== null && (
        <ReferenceDot
          x={0}
          y={measured}
          r={6}
          fill="none"
          stroke="var(--mantine-color-text)"
          label={{ ...text, value: 'Measured', position: measured > 0.2 ? 'bottom' : 'top', dx: 30 }}
        />
      )}
    </LineChart>
  );
}
