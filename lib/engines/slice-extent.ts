import type { SliceRequest } from './slice-source';

/**
 * How many of a table's `parts` a slice takes, counted from the first. It is the bookmark's number for as long as that
 * holds between a third and twice the keys that are wanted.
 */
export function extentOf({ keys, bookmark }: Pick<SliceRequest, 'keys' | 'bookmark'>, items: number, parts: number) {
  const last = Math.min(Number(bookmark), parts);
  const held = (items * last) / parts;
  if (Number.isInteger(last) && last > 0 && held <= 2 * keys && (held >= keys / 3 || last === parts)) return last;
  if (items <= keys) return parts;
  const exact = Math.max(1, (parts * keys) / items);
  // A round number in binary ends on the edge of a bucket, also in a table that has fewer buckets than parts.
  const step = 2 ** Math.max(0, Math.floor(Math.log2(exact)) - 3);
  return Math.min(parts, Math.ceil(exact / step) * step);
}
