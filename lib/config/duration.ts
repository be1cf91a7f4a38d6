import { quantity } from './quantity';

const spellings: [ms: number, names: string[]][] = [
  [1, ['ms']],
  [1000, ['s', 'sec', 'secs', 'second', 'seconds']],
  [60_000, ['m', 'min', 'mins', 'minute', 'minutes']],
  [3_600_000, ['h', 'hour', 'hours']],
  [86_400_000, ['d', 'day', 'days']],
];

/** `500ms`, `2s`, `1m`, `1h` or `7d`, as milliseconds. */
export const Duration = quantity(
  new Map(spellings.flatMap(([ms, names]) => names.map((name) => [name, ms]))),
  'Write a duration with a unit: 500ms, 30s, 2m, 1h or 7d',
);

/** As `Duration` takes it, in the largest unit that needs no fraction. */
export function writtenDuration(ms: number): string {
  const [size, [unit]] = spellings.findLast(([size]) => ms % size === 0) ?? [1, ['ms']];
  return `${ms / size}${unit}`;
}
