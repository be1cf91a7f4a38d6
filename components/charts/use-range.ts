import { useCallback, useMemo } from 'react';
import type { Span } from '@/lib/client/timeline';
import { useUrlState } from '@/lib/client/use-url-state';
import { parseSpan } from './span';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
interface Range {
  id: string;
  label: string;
  /** In a sentence, where the label is too terse. */
  words?: string;
  ms: number;
}

const usual: Range = { id: '15m', label: '15 min', ms: 15 * MINUTE };

const ranges: Range[] = [
  { id: '5m', label: '5 min', ms: 5 * MINUTE },
  usual,
  { id: '1h', label: '1 h', ms: 60 * MINUTE },
  { id: '6h', label: '6 h', ms: 360 * MINUTE },
  { id: '24h', label: '24 h', ms: DAY },
  { id: '7d', label: '7 d', words: '7 days', ms: 7 * DAY },
  { id: '30d', label: '30 d', words: '30 days', ms: 30 * DAY },
  { id: '1y', label: '1 y', words: 'year', ms: 365 * DAY },
];

export const rangeOptions = ranges.map(({ id, label }) => ({ value: id, label }));

export const comparisons = [
  { id: 'day', label: 'Day before', ms: DAY },
  { id: 'week', label: 'Week before', ms: 7 * DAY },
];

/** The fixed span that the reader zoomed to, kept in the URL. Back undoes each change. */
export function useZoom() {
  const [params, update] = useUrlState();
  const [from, to] = [params.get('from'), params.get('to')];
  const zoom = useMemo(() => parseSpan(from, to), [from, to]);
  const setZoom = useCallback((span: Span | null) => update({ from: span?.from, to: span?.to }, 'push'), [update]);
  return [zoom, setZoom] as const;
}

/** The time range that every chart on the page shares, kept in the URL. Choosing one ends a zoom. */
export function useRange(usualId = usual.id) {
  const [params, update] = useUrlState();
  const named = (wanted: string | null) => ranges.find(({ id }) => id === wanted);
  const range = named(params.get('range')) ?? named(usualId) ?? usual;
  const setRange = (id: string) =>
    update({ range: id === usualId ? null : id, from: null, to: null }, params.has('from') ? 'push' : 'replace');
  return [range, setRange] as const;
}

export function useComparison() {
  const [params, update] = useUrlState();
  const comparison = comparisons.find(({ id }) => id === params.get('compare'));
  return [comparison, (id: string | null) => update({ compare: id })] as const;
}
