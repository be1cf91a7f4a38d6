import { formatClock, formatDay, formatMinute, formatMoment } from '@/components/ui/time';
import type { Span } from '@/lib/client/timeline';

const SHORTEST_MS = 30_000;
const DAY = 86_400_000;

/** A span from the URL; null unless it is two times in order. */
export function parseSpan(from: string | null, to: string | null): Span | null {
  const isTime = (text: string | null) => /^\d{1,13}$/.test(text ?? '');
  return isTime(from) && isTime(to) && Number(from) < Number(to) ? { from: Number(from), to: Number(to) } : null;
}

/** The whole seconds between two moments in either order, widened if that is too short to hold a few samples. */
export function spanBetween(one: number, other: number): Span {
  const half = Math.max(Math.abs(one - other), SHORTEST_MS) / 2;
  const middle = (one + other) / 2;
  return { from: Math.max(0, Math.floor((middle - half) / 1000) * 1000), to: Math.ceil((middle + half) / 1000) * 1000 };
}

const yearOf = (time: number) => new Date(time).getFullYear();

/** With its year instead of its seconds, if that is not this year. */
export const formatDated = (time: number, now = Date.now()): string =>
  yearOf(time) === yearOf(now) ? formatMoment(time) : `${formatDay(time)}, ${yearOf(time)}, ${formatMinute(time)}`;

export function formatSpan({ from, to }: Span, now = Date.now()): string {
  const sameDay = to - from < DAY && formatDay(from) === formatDay(to);
  return `${formatDated(from, now)} to ${sameDay ? formatClock(to) : formatDated(to, now)}`;
}
