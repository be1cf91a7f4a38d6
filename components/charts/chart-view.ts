import type { Timeline } from '@/lib/client/timeline';
import type { HistoryPoint, Mark, Peaks } from '@/lib/model/history';
import type { Figure, MetricName } from '@/lib/model/metrics';

/** What all the charts of a page draw. */
export interface ChartView extends Timeline {
  marks: Mark[];
  /** The day or week before, moved onto this span. */
  earlier?: Timeline & { label: string };
}

export function peakOf({ peaks }: HistoryPoint, metric: MetricName): Figure {
  return peaks && metric in peaks ? peaks[metric as keyof Peaks] : null;
}

/** The earlier points that are drawn: those whose step touches the span. */
export function earlierPoints({ earlier, from, to }: ChartView): HistoryPoint[] {
  return earlier?.points.filter(({ time }) => time + earlier.stepMs > from && time - earlier.stepMs < to) ?? [];
}
