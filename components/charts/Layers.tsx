import { usePlotArea } from 'recharts';
import { runsOf } from '@/lib/client/timeline';
import type { HistoryPoint } from '@/lib/model/history';
import type { Figure } from '@/lib/model/metrics';
import type { ChartSpec } from './chart-specs';
import { type ChartView, earlierPoints, peakOf } from './chart-view';

interface LayersProps {
  spec: ChartSpec;
  view: ChartView;
  /** The value at the plot's top edge. */
  top: number;
  threshold?: number;
}

/** What goes with the lines: marks, peaks, the earlier period, lone points and a threshold. Each is one path. */
export function Layers({ spec, view, top, threshold }: LayersProps) {
  const area = usePlotArea();
  if (!area) return null;
  const { points, marks, from, to } = view;
  const x = (time: number) => (area.x + Math.min(1, Math.max(0, (time - from) / (to - from))) * area.width).toFixed(1);
  const y = (value: Figure) => (area.y + (1 - (value ?? 0) / top) * area.height).toFixed(1);
  const trace = (run: HistoryPoint[], read: (point: HistoryPoint) => Figure) =>
    run.map((point) => `${x(point.time)} ${y(read(point))}`).join('L');
  const upright = (alerts: boolean) =>
    marks
      .filter(({ kind, time }) => (kind === 'alert') === alerts && time >= from)
      .map(({ time }) => `M${x(time)} ${area.y - 6}V${y(0)}`)
      .join('');
  const earlier = earlierPoints(view);

  return (
    <g fill="none" strokeLinecap="round" pointerEvents="none">
      <path d={upright(false)} stroke="var(--mantine-color-dimmed)" opacity={0.4} strokeDasharray="1 3" />
      <path d={upright(true)} stroke="var(--warning)" opacity={0.7} strokeDasharray="1 3" />
      {spec.series.map(({ metric, color, reference }) => {
        const mean = (point: HistoryPoint) => point[metric];
        const peak = (point: HistoryPoint) => peakOf(point, metric) ?? mean(point);
        const known = (point: HistoryPoint) => mean(point) !== null;
        const runs = runsOf(points, known);
        const lone = runs.filter((run) => run.length === 1);
        const band = runs
          .filter((run) => run.some((point) => peak(point) !== mean(point)))
          .map((run) => `M${trace(run, peak)}L${trace(run.toReversed(), mean)}Z`);
        const before = reference ? [] : runsOf(earlier, known).map((run) => `M${trace(run, mean)}h0`);
        return (
          <g key={metric} stroke={color}>
            {band.length > 0 && <path data-layer="peaks" d={band.join('')} fill={color} opacity={0.2} />}
            {before.length > 0 && (
              <path data-layer="earlier" d={before.join('')} strokeDasharray="3 4" opacity={0.65} />
            )}
            {lone.length > 0 && (
              <path data-layer="lone" d={lone.map((run) => `M${trace(run, mean)}h0`).join('')} strokeWidth={4} />
            )}
          </g>
        );
      })}
      {threshold !== undefined && threshold >= 0 && (
        <path
          data-layer="threshold"
          d={`M${area.x} ${y(threshold)}h${area.width}`}
          stroke="var(--critical)"
          strokeDasharray="6 4"
        />
      )}
    </g>
  );
}
