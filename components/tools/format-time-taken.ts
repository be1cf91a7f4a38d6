import type { Figure } from '@/lib/model/metrics';
import { formatDuration, formatMillis, formatShort } from '@/lib/model/units';

/** A command takes microseconds, and all of its calls together can take hours. */
export function formatTimeTaken(ms: Figure): string {
  if (ms === null) return formatMillis(ms);
  if (ms < 1) return `${formatShort(ms * 1000)} µs`;
  if (ms < 1000) return formatMillis(ms);
  return ms < 60_000 ? `${formatShort(ms / 1000)} s` : formatDuration(ms / 1000);
}
