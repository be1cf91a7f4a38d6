import { formatClock, formatDay, formatMinute } from '@/components/ui/time';

/** Round values from 0 to at least `max`. With base 1024 they are round in kB, MB and so on. */
export function valueTicks(max: number, { base = 1000, whole = false } = {}): number[] {
  if (max <= 0) return [0, 1];
  const unit = base ** Math.max(0, Math.floor(Math.log(max) / Math.log(base)));
  const least = max / unit / 4;
  const magnitude = 10 ** Math.floor(Math.log10(least));
  const round =
    base === 1024
      ? 2 ** Math.ceil(Math.log2(least))
      : magnitude * ([1, 2, 5].find((m) => m * magnitude >= least) ?? 10);
  const step = Math.max(round * unit, whole ? 1 : 0);
  return Array.from({ length: Math.ceil(max / step) + 1 }, (_, index) => index * step);
}

/** Seconds that are round in minutes, hours or days. */
export function durationTicks(max: number): number[] {
  const unit = [86_400, 3600, 60].find((size) => max >= 2 * size) ?? 1;
  return valueTicks(max / unit, { whole: true }).map((tick) => tick * unit);
}

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const clockSteps = [1 / 6, 0.25, 0.5, 1, 2, 3, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((size) => size * MINUTE);
const daySteps = [1, 2, 3, 7, 14];
const monthSteps = [1, 2, 3, 6];
const MOST_TIME_TICKS = 5;

const formatMonth = new Intl.DateTimeFormat('en-US', { month: 'short', year: 'numeric' }).format;
const isMidnight = (time: number) => new Date(time).setHours(0, 0, 0, 0) === time;

/** The moments within a span, of those that `nth` counts upwards. */
function ticksWithin(from: number, to: number, nth: (index: number) => Date): number[] {
  const ticks = new Set<number>();
  for (let index = 0; nth(index).getTime() <= to; index++) ticks.add(nth(index).getTime());
  return [...ticks].filter((time) => time >= from);
}

/**
 * Round times on the reader's clock and calendar, so that labels slide with the data instead of changing.
 * They are counted in local fields: a day is not always 24 hours long.
 */
export function timeTicks(from: number, to: number): { ticks: number[]; format: (time: number) => string } {
  const least = (to - from) / MOST_TIME_TICKS;
  const start = new Date(from);
  const [year, month, day] = [start.getFullYear(), start.getMonth(), start.getDate()];

  const step = clockSteps.find((size) => size >= least);
  if (step) {
    const clock = step < MINUTE ? formatClock : formatMinute;
    const format = (time: number) => (isMidnight(time) ? formatDay(time) : clock(time));
    if (step > 60 * MINUTE) {
      return { ticks: ticksWithin(from, to, (index) => new Date(year, month, day, 0, 0, 0, index * step)), format };
    }
    const first = from - ((from - start.getTimezoneOffset() * MINUTE) % step);
    return { ticks: ticksWithin(from, to, (index) => new Date(first + index * step)), format };
  }

  const days = daySteps.find((size) => size * DAY >= least);
  if (days) {
    // Counted from a Monday, 5 January 1970, so that weeks begin on one.
    const first = day - ((Date.UTC(year, month, day) / DAY - 4) % days);
    return { ticks: ticksWithin(from, to, (index) => new Date(year, month, first + index * days)), format: formatDay };
  }

  const months = monthSteps.find((size) => size * 30 * DAY >= least) ?? 12 * Math.ceil(least / (365 * DAY));
  const first = month - (month % months);
  return { ticks: ticksWithin(from, to, (index) => new Date(year, first + index * months)), format: formatMonth };
}
