import { runsOf, type Timeline } from '@/lib/client/timeline';
import type { MetricName } from '@/lib/model/metrics';
import classes from './charts.module.css';

const WIDTH = 200;
const HEIGHT = 32;

interface SparklineProps {
  timeline: Timeline;
  metric: MetricName;
  /** The value at the top edge; by default a little over the peak. The bottom edge is always 0. */
  ceiling?: number | null;
  color?: string;
}

export function Sparkline({
  timeline: { points, from, to },
  metric,
  ceiling,
  color = 'var(--series-1)',
}: SparklineProps) {
  const peak = Math.max(0, ...points.map((point) => point[metric] ?? 0));
  const top = Math.max(peak, ceiling ?? peak * 1.15) || 1;
  const runs = runsOf(points, (point) => point[metric] !== null).map((run) =>
    run.map(({ time, [metric]: value }) => ({
      x: (Math.max(0, (time - from) / (to - from)) * WIDTH).toFixed(1),
      y: (HEIGHT * (1 - (value ?? 0) / top)).toFixed(1),
    })),
  );
  const trace = (run: (typeof runs)[number]) => run.map(({ x, y }) => `L${x} ${y}`).join('');
  const line = runs.map((run) => `M${run[0]?.x} ${run[0]?.y}${trace(run)}`).join('');
  const area = runs.map((run) => `M${run[0]?.x} ${HEIGHT}${trace(run)}V${HEIGHT}Z`).join('');
  return (
    <svg className={classes.sparkline} viewBox={`0 0 ${WIDTH} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
      <path d={`M0 ${HEIGHT}H${WIDTH}`} stroke="var(--line)" vectorEffect="non-scaling-stroke" />
      <path d={area} fill={color} fillOpacity={0.09} />
      <path
        d={line}
        fill="none"
        stroke={color}
        strokeWidth={1.5}
        strokeLinecap="round"
        strokeLinejoin="round"
        vectorEffect="non-scaling-stroke"
      />
    </svg>
  );
}
