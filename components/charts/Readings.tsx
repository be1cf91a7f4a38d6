import { pointAt } from '@/lib/client/timeline';
import type { Metrics } from '@/lib/model/metrics';
import type { ChartSpec } from './chart-specs';
import { type ChartView, peakOf } from './chart-view';
import classes from './charts.module.css';
import { formatDated } from './span';

interface ReadingProps {
  label: string;
  value?: string;
  color: string;
  look?: 'solid' | 'dotted' | 'dashed' | 'band' | 'area';
}

/** A line's sample, its name and its value. */
export function Reading({ label, value, color, look = 'solid' }: ReadingProps) {
  return (
    <span className={classes.reading}>
      <i style={{ color }} data-look={look} />
      {label} {value && <b>{value}</b>}
    </span>
  );
}

export function Readings({ spec, metrics }: { spec: ChartSpec; metrics: Metrics | undefined }) {
  return spec.series.map(({ metric, label, color, reference }) => (
    <Reading
      key={metric}
      label={label}
      color={color}
      look={reference ? 'dotted' : 'solid'}
      value={spec.unit.format(metrics?.[metric] ?? null)}
    />
  ));
}

/** The tooltip: each series at the cursor, with its peak and its earlier value. */
export function ReadingsAt({ spec, view, time }: { spec: ChartSpec; view: ChartView; time: number }) {
  const { format } = spec.unit;
  const point = view.points.find((point) => point.time === time);
  const before = view.earlier && pointAt(view.earlier, time);
  return (
    <div className={classes.tip}>
      {formatDated(time)}
      {spec.series.map(({ metric, label, color, reference }) => {
        const peak = point ? peakOf(point, metric) : null;
        const earlier = before?.[metric] ?? null;
        return (
          <div key={metric}>
            <Reading
              label={label}
              color={color}
              look={reference ? 'dotted' : 'solid'}
              value={format(point?.[metric] ?? null)}
            />
            {peak !== null && peak !== point?.[metric] && (
              <Reading
                label={metric === 'hitRatio' ? 'Lowest' : 'Peak'}
                color={color}
                look="band"
                value={format(peak)}
              />
            )}
            {view.earlier && !reference && (
              <Reading
                label={view.earlier.label}
                color={color}
                look="dashed"
                value={earlier === null ? 'no data' : format(earlier)}
              />
            )}
          </div>
        );
      })}
    </div>
  );
}
