import type { NamespaceHistory } from '@/lib/model/census';

/** The grey of the series stands for the other keys. */
const COLORS = [1, 2, 3, 5, 6].map((step) => `var(--series-${step})`);

export interface Layer {
  /** Empty for the other keys; null for the memory that no sampled key explains. */
  namespace: string | null;
  color: string;
}

export interface Stacked {
  /** From the bottom up. */
  layers: Layer[];
  /** One a census, with a figure for each layer. */
  rows: { time: number; bytes: number[] }[];
}

/** The namespaces that were largest at any time get a layer each. They go by name, so that an update swaps no colours. */
export function stacked({ series, unaccounted }: Pick<NamespaceHistory, 'series' | 'unaccounted'>): Stacked {
  const named = series
    .filter(({ namespace }) => namespace)
    .map(({ namespace, points }) => ({ namespace, peak: points.reduce((most, { bytes }) => Math.max(most, bytes), 0) }))
    .sort((a, b) => b.peak - a.peak)
    .slice(0, COLORS.length)
    .map(({ namespace }) => namespace)
    .sort();
  const layers: Layer[] = named.map((namespace, at) => ({ namespace, color: COLORS[at] as string }));
  if (series.length > named.length) layers.push({ namespace: '', color: 'var(--series-4)' });
  if (unaccounted.some(({ bytes }) => bytes > 0)) layers.push({ namespace: null, color: 'var(--line)' });

  const byTime = new Map<number, number[]>();
  const add = (layer: number, points: { time: number; bytes: number }[]) => {
    for (const { time, bytes } of points) {
      const row = byTime.get(time) ?? layers.map(() => 0);
      if (bytes > 0) row[layer] = (row[layer] ?? 0) + bytes;
      byTime.set(time, row);
    }
  };
  for (const { namespace, points } of series)
    add(named.includes(namespace) ? named.indexOf(namespace) : named.length, points);
  add(layers.length - 1, unaccounted);
  return { layers, rows: [...byTime].map(([time, bytes]) => ({ time, bytes })).sort((a, b) => a.time - b.time) };
}
