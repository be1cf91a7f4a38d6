import { LONGEST_SCRAPE_MS } from '@/lib/config/history-settings';
import { labelsOf } from '@/lib/model/exposition';
import { MetricName, type Metrics } from '@/lib/model/metrics';
import type { HistoryRange } from '../history';
import { type Row, stepOf } from '../rollup';
import { CHART_FAMILIES } from './chart-figures';
import type { Series } from './query-range';

/**
 * Every mean and peak of the step that ends at the time of evaluation. Instances that watch the same nodes are averaged,
 * never added. The offset keeps a sample on the edge out of two steps: Prometheus 2 includes both ends of a range.
 */
export function chartQuery({ cluster, node }: HistoryRange, labels: Record<string, string>, stepMs: number): string {
  const { mean, peak } = node === undefined ? CHART_FAMILIES.cluster : CHART_FAMILIES.node;
  // The text format's escapes are PromQL's too.
  const matchers = labelsOf({ ...labels, cluster, ...(node !== undefined && { node }) });
  const over = (pick: string, name: string, more = '') =>
    `${pick} by (figure) (${pick}_over_time(${name}{${matchers}${more}}[${stepMs}ms] offset 1ms))`;
  const peaks = `${over('min', peak.name, ',figure="hitRatio"')} or ${over('max', peak.name)}`;
  return `${over('avg', mean.name)} or label_replace(${peaks}, "part", "peak", "", "")`;
}

/** The answer to `chartQuery`, as a row for each step that has figures, at the step's start. */
export function rowsOf(answer: Series[], stepMs: number, scrapeMs: number): Row[] {
  const steps = new Map<number, Record<'means' | 'peaks', Partial<Metrics>>>();
  for (const { metric, values } of answer) {
    const name = MetricName.safeParse(metric.figure).data;
    if (!name) continue;
    for (const [endSec, text] of values) {
      if (!Number.isFinite(Number(text))) continue;
      const time = Math.round(endSec * 1000) - stepMs;
      const step = steps.get(time) ?? { means: {}, peaks: {} };
      step[metric.part === 'peak' ? 'peaks' : 'means'][name] = Number(text);
      steps.set(time, step);
    }
  }
  const sorted = [...steps].sort(([a], [b]) => a - b);
  // Scrapes that are further apart than the settings say would otherwise be drawn as dots between gaps.
  const spacings = sorted.slice(1).map(([time], at) => time - (sorted[at]?.[0] ?? time));
  const spacingMs = spacings.length > 1 ? Math.min(...spacings) : stepMs;
  const pollMs = spacingMs > stepMs && spacingMs <= LONGEST_SCRAPE_MS ? spacingMs : scrapeMs;
  return sorted.map(([time, { means, peaks }]) => ({ time, figures: stepOf(means, peaks, pollMs) }));
}
