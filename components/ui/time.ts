/** Moments, in the reader's time zone and on a 24-hour clock. */

const hourMinute = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
const monthDay = { month: 'short', day: 'numeric' } as const;

export const formatDay = new Intl.DateTimeFormat('en-US', monthDay).format;
export const formatMinute = new Intl.DateTimeFormat('en-US', hourMinute).format;
export const formatClock = new Intl.DateTimeFormat('en-US', { ...hourMinute, second: '2-digit' }).format;
export const formatMoment = (time: number): string => `${formatDay(time)}, ${formatClock(time)}`;

const NEAR_MS = 600_000;

/** For a sentence: with seconds within minutes of now, and with its day when that is not today. */
export function formatNear(time: number, now = Date.now()): string {
  if (Math.abs(time - now) < NEAR_MS) return formatClock(time);
  const [then, today] = [new Date(time), new Date(now)];
  if (then.toDateString() === today.toDateString()) return formatMinute(time);
  return `${formatDay(time)}, ${then.getFullYear() === today.getFullYear() ? formatMinute(time) : then.getFullYear()}`;
}

/** As a `datetime-local` field holds it. */
export const fieldOf = (time: number) =>
  new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
