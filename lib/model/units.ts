import type { Figure } from './metrics';

/** One way to write each kind of figure, for pages and messages alike. */

export const UNKNOWN = 'n/a';

const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

export const formatCount = (count: Figure): string => (count === null ? UNKNOWN : whole.format(count));

/** Three significant digits: 0.25, 812, 12.4k, 3.1M. */
export const formatShort = (value: Figure): string =>
  value === null ? UNKNOWN : compact.format(value).replace('K', 'k');

export const formatRate = (perSec: Figure): string => (perSec === null ? UNKNOWN : `${formatShort(perSec)}/s`);

/** In powers of 1,024, as memcached's -m and Redis's maxmemory count. */
export function formatBytes(bytes: Figure): string {
  if (bytes === null) return UNKNOWN;
  const units = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(units.length - 1, Math.max(0, Math.floor(Math.log2(Math.abs(bytes) || 1) / 10)));
  const scaled = bytes / 1024 ** power;
  return `${(Math.abs(scaled) >= 1000 || power === 0 ? whole : short).format(scaled)} ${units[power]}`;
}

export const formatByteRate = (perSec: Figure): string => (perSec === null ? UNKNOWN : `${formatBytes(perSec)}/s`);

/** Never rounds to 0% or 100% unless the ratio is exactly that. */
export function formatPercent(ratio: Figure): string {
  if (ratio === null) return UNKNOWN;
  if (ratio === 0 || ratio === 1) return `${ratio * 100}%`;
  if (ratio > 0 && ratio < 0.001) return '<0.1%';
  if (ratio > 0.999 && ratio < 1) return '>99.9%';
  return `${(ratio * 100).toFixed(1)}%`;
}

const spans = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

/** The two largest units: 45 s, 3 min 20 s, 2 d 4 h. */
export function formatDuration(seconds: Figure): string {
  if (seconds === null) return UNKNOWN;
  const total = Math.max(0, Math.round(seconds));
  const at = spans.findIndex(([, size]) => total >= size);
  const [first, second] = [spans[at], spans[at + 1]];
  if (!first) return '0 s';
  const rest = second ? Math.floor((total % first[1]) / second[1]) : 0;
  return `${Math.floor(total / first[1])} ${first[0]}${rest && second ? ` ${rest} ${second[0]}` : ''}`;
}

export const formatMillis = (ms: Figure): string => (ms === null ? UNKNOWN : `${short.format(ms)} ms`);

/** A command takes microseconds, and all of its calls together can take hours. */
export function formatTimeTaken(ms: Figure): string {
  if (ms === null) return formatMillis(ms);
  if (ms < 1) return `${formatShort(ms * 1000)} µs`;
  if (ms < 1000) return formatMillis(ms);
  return ms < 60_000 ? `${formatShort(ms / 1000)} s` : formatDuration(ms / 1000);
}

/** "1 key", "2,048 keys". */
export const countOf = (count: number, noun: string, plural = `${noun}s`): string =>
  `${whole.format(count)} ${count === 1 ? noun : plural}`;
