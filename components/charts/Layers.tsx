import { runsOf } from '@/lib/client/timeline';
import type { HistoryPoint } from '@/lib/model/history';
import type { Figure } from '@/lib/model/metrics';
import type { ChartSpec } from './chart-specs';
import { type ChartView, earlierPoints, peakOf } from './chart-view';
import { type Frame, xOf, yOf } from './frame';

interface LayersProps {
  spec: ChartSpec;
  view: ChartView;
  frame: Frame;
  threshold?: number;
}

/** The lines and what goes with them: marks, peaks, the earlier period, lone points and a threshold. Each is one path. */
export function Layers({ spec, view, frame, threshold }: LayersProps) {
  const { points, marks, from } = view;
  const x = (time: number) => xOf(frame, time).toFixed(1);
  const y = (value: Figure) => yOf(frame, value ?? 0).toFixed(1);
  const trace = (run: HistoryPoint[], read: (point: HistoryPoint) => Figure) =>
    run.map((point) => `${x(point.time)} ${y(read(point))}`).join('L');
  const upright = (alerts: boolean) =>
    marks
      .filter(({ kind, time }) => (kind === 'alert') === alerts && time >= from)
      .map(({ time }) => `M${x(time)} ${frame.y - 6}V${y(0)}`)
      .join('');
  const earlier = earlierPoints(view);

  return (
    <g fill="none" strokeLinecap="round" strokeLinejoin="round" pointerEvents="none">
      <path d={upright(false)} stroke="var(--mantine-color-dimmed)" opacity={0.4} strokeDasharray="1 3" />
      <path d={upright(true)} stroke="var(--warning)" opacity={0.7} strokeDasharray="1 3" />
      {spec.series.map(({ metric, color, reference }) => {
        const mean = (point: HistoryPoint) => point[metric];
        const peak = (point: HistoryPoint) => peakOf(point, metric) ?? mean(point);
        const known = (point: HistoryPoint) => mean(point) !== null;
        const runs = runsOf(points, known);
        const lines = runs.map((run) => `M${trace(run, mean)}`);
        const areas = runs.map((run, at) => `${lines[at]}V${y(0)}H${x(run[0]?.time ?? from)}Z`);
        const lone = runs.filter((run) => run.length === 1);
        const band = runs
          .filter((run) => run.some((point) => peak(point) !== mean(point)))
          .map((run) => `M${trace(run, peak)}L${trace(run.toReversed(), mean)}Z`);
        const before = reference ? [] : runsOf(earlier, known).map((run) => `M${trace(run, mean)}h0`);
        return (
          <g key={metric} stroke={color}>
            {!reference && <path d={areas.join('')} fill={color} fillOpacity={0.06} stroke="none" />}
            <path
              data-layer="line"
              d={lines.join('')}
              strokeWidth={1.5}
              strokeDasharray={reference ? '0.1 4' : undefined}
            />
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
          d={`M${frame.x} ${y(threshold)}h${frame.width}`}
          stroke="var(--critical)"
          strokeDasharray="6 4"
        />
      )}
    </g>
  );
}
