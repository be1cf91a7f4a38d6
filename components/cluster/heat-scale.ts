import { specOf } from '@/components/charts/chart-specs';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Figure, MetricName } from '@/lib/model/metrics';

export const heatMetrics = [
  { value: 'opsPerSec', label: 'Operations' },
  { value: 'hitRatio', label: 'Hit ratio' },
  { value: 'evictionsPerSec', label: 'Evictions' },
  { value: 'memoryRatio', label: 'Memory in use' },
  { value: 'connectionRatio', label: 'Connections in use' },
  { value: 'latencyMs', label: 'Latency' },
  { value: 'items', label: 'Items' },
] as const;

/** With fewer nodes, a map says nothing that their rows do not. */
export const FEWEST_MAPPED = 12;

export function useHeatMetric(): MetricName {
  const chosen = useUrlState()[0].get('heat');
  return (heatMetrics.find(({ value }) => value === chosen) ?? heatMetrics[0]).value;
}

/** Round steps that cover the figures. Heat runs from 0 to 1; a low hit ratio is hot, and so is much of the rest. */
export function heatScale(metric: MetricName, figures: Figure[]) {
  const { unit } = specOf(metric);
  const edges = unit.ticks(figures.reduce<number>((most, figure) => Math.max(most, figure ?? 0), 0));
  const last = edges.length - 2;
  const steps = edges.slice(1).map((upTo, at) => ({
    upTo,
    label: `${unit.tick(edges[at] ?? 0)} to ${unit.tick(upTo)}`,
    heat: (metric === 'hitRatio' ? last - at : at) / Math.max(1, last),
  }));
  const heatOf = (figure: Figure) =>
    figure === null ? null : ((steps.find(({ upTo }) => figure <= upTo) ?? steps.at(-1))?.heat ?? 0);
  return { steps, heatOf, format: unit.format };
}
