import type { Reading, RefusalCount } from '@/lib/engines/reading';
import type { RefusalCause } from '@/lib/model/write-trouble';

function writesBetween(before: RefusalCount, after: RefusalCount): number {
  const writes = after.errors - before.errors - ((after.notWrites ?? 0) - (before.notWrites ?? 0));
  return Math.min(writes, (after.atMost ?? Number.POSITIVE_INFINITY) - (before.atMost ?? 0));
}

/** The writes that were refused between two readings, the commonest cause first; null when that is unknown. */
export function refusedBetween(before: Reading | null, after: Reading): Map<RefusalCause, number> | null {
  const [from, to] = [before?.refusals, after.refusals];
  if (!from || !to) return null;
  const counts = (Object.keys(to) as RefusalCause[]).map((cause): [RefusalCause, number] => [
    cause,
    from[cause] && to[cause] ? writesBetween(from[cause], to[cause]) : 0,
  ]);
  return new Map(counts.filter(([, writes]) => writes > 0).sort(([, a], [, b]) => b - a));
}
