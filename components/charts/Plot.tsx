import { useElementSize } from '@mantine/hooks';
import { memo } from 'react';
import { Cursor } from './Cursor';
import type { ChartSpec } from './chart-specs';
import { type ChartView, earlierPoints, peakOf } from './chart-view';
import classes from './charts.module.css';
import { type Frame, xOf, yOf } from './frame';
import { Layers } from './Layers';
import { timeTicks } from './scales';
import { INSET } from './use-drag';

const [ABOVE, BELOW] = [6, 24];
const LABEL_WIDTH = 56;

export interface PlotProps {
  spec: ChartSpec;
  view: ChartView;
  height?: number;
  threshold?: number;
}

function highestOf({ series }: ChartSpec, view: ChartView): number {
  let highest = 0;
  for (const { metric, reference } of series) {
    for (const point of view.points) highest = Math.max(highest, point[metric] ?? 0, peakOf(point, metric) ?? 0);
    if (!reference) for (const point of earlierPoints(view)) highest = Math.max(highest, point[metric] ?? 0);
  }
  return highest;
}

function TimeAxis({ frame }: { frame: Frame }) {
  const { ticks, format } = timeTicks(frame.from, frame.to);
  const [bottom, right] = [frame.y + frame.height, frame.x + frame.width];
  const gap = ticks[1] && ticks[0] ? xOf(frame, ticks[1]) - xOf(frame, ticks[0]) : LABEL_WIDTH;
  const shown = ticks.filter((_, at) => at % Math.ceil(LABEL_WIDTH / gap) === 0);
  return (
    <g textAnchor="middle">
      <path d={shown.map((time) => `M${xOf(frame, time)} ${bottom}v4`).join('')} stroke="var(--line)" />
      {shown.map((time) => (
        <text key={time} x={Math.min(xOf(frame, time), right - 12)} y={bottom + 18}>
          {format(time)}
        </text>
      ))}
    </g>
  );
}

/** Plain SVG, a path a line: it is redrawn at every sample, which costs several times as much through recharts. */
export const Plot = memo(function Plot({ spec, view, height = 148, threshold }: PlotProps) {
  const { ref, width } = useElementSize();
  const values = spec.unit.ticks(Math.max(threshold ?? 0, highestOf(spec, view)));
  const frame: Frame = {
    x: INSET.left,
    y: ABOVE,
    width: width - INSET.left - INSET.right,
    height: height - ABOVE - BELOW,
    top: values.at(-1) ?? 1,
    from: view.from,
    to: view.to,
  };
  return (
    <div ref={ref} className={classes.plot} style={{ height }}>
      {frame.width > 0 && (
        <>
          <svg width="100%" height={height} aria-hidden="true">
            <path
              d={values.map((value) => `M${frame.x} ${yOf(frame, value)}h${frame.width}`).join('')}
              stroke="var(--line)"
              strokeOpacity={0.7}
            />
            {values.map((value) => (
              <text key={value} x={frame.x - 8} y={yOf(frame, value) + 4} textAnchor="end">
                {spec.unit.tick(value)}
              </text>
            ))}
            <TimeAxis frame={frame} />
            <Layers spec={spec} view={view} frame={frame} threshold={threshold} />
          </svg>
          <Cursor spec={spec} view={view} frame={frame} />
        </>
      )}
    </div>
  );
});
