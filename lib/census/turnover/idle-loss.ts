import type { Interval } from './interval';
import { bytesOf, type Row } from './rows';

/** Idle times come in whole seconds, which cannot order the keys of a cache that keeps them for less than this. */
const MIN_IDLE_SEC = 2;

/** The idle time at which keys leave an LRU cache of `bytes`, and the share of keys of just that age that it lacks. */
function edgeOf(rows: Row[], bytes: number): { idleSec: number; lacking: number } {
  const byIdle = new Map<number, number>();
  for (const row of rows) if (row.idleSec >= 0) byIdle.set(row.idleSec, (byIdle.get(row.idleSec) ?? 0) + row.bytes);
  let held = 0;
  for (const [idleSec, tied] of [...byIdle].sort(([a], [b]) => a - b)) {
    held += tied;
    if (held > bytes) return { idleSec, lacking: (held - bytes) / tied };
  }
  return { idleSec: Number.POSITIVE_INFINITY, lacking: 0 };
}

/**
 * How many keys of the slice were used in the interval that an LRU cache with `lessBytes` fewer of the slice's bytes
 * would have evicted by then. null where idle times cannot tell.
 */
export function lostWith(lessBytes: number, { before, stayed, arrived, seconds }: Interval): number | null {
  if (lessBytes <= 0) return 0;
  const room = bytesOf(before) - lessBytes;
  if (room <= 0 || !before.some((row) => row.idleSec >= 0)) return null;
  const start = edgeOf(before, room);
  if (start.idleSec < Math.max(MIN_IDLE_SEC, seconds)) return null;
  const used = stayed.filter(([was, row]) => row.idleSec < was.idleSec + (seconds - 1) / 2).map(([was]) => was);
  const lackingAt = ({ idleSec, lacking }: typeof start) =>
    used.filter((row) => row.idleSec >= idleSec).map((row) => ({ row, lacking: row.idleSec > idleSec ? 1 : lacking }));
  // What the smaller cache stores meanwhile pushes out more: half of it, by the time of the average read.
  const refilled = lackingAt(start).reduce((sum, { row, lacking }) => sum + row.bytes * lacking, 0);
  const middle = edgeOf(before, room - (refilled + bytesOf(arrived)) / 2);
  return lackingAt(middle).reduce((sum, { lacking }) => sum + lacking, 0);
}
