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

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const timeSteps = [0.25, 0.5, 1, 2, 3, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * MINUTE);
const MOST_TIME_TICKS = 5;

/** Round times on the reader's clock, so that labels slide with the data instead of changing. */
export function timeTicks(from: number, to: number): { ticks: number[]; format: (time: number) => string } {
  const least = (to - from) / MOST_TIME_TICKS;
  const step = timeSteps.find((size) => size >= least) ?? Math.ceil(least / DAY) * DAY;
  const zone = new Date(to).getTimezoneOffset() * MINUTE;
  const ticks: number[] = [];
  for (let time = Math.ceil((from - zone) / step) * step + zone; time <= to; time += step) ticks.push(time);
  if (step >= DAY) return { ticks, format: formatDay };
  return { ticks, format: step < MINUTE ? formatClock : formatMinute };
}
