import { MAX_TTL_SEC } from '@/lib/model/key-write';

const SECONDS: Record<string, number> = { s: 1, m: 60, min: 60, h: 3600, d: 86_400 };

export const TTL_HINT = 'Such as 90s, 15m, 2h or 45d, from 1s to 3650d';

/** Seconds, from `90`, `2h` or `1d 12h`; null for anything else. */
export function parseTtl(written: string): number | null {
  const text = written.trim().replace(/^\d+$/, '$&s');
  if (!/^(\d+ ?(s|min|m|h|d) *)+$/.test(text)) return null;
  const parts = [...text.matchAll(/(\d+) ?([a-z]+)/g)];
  const seconds = parts.reduce((sum, [, count, unit = '']) => sum + Number(count) * (SECONDS[unit] ?? 0), 0);
  return seconds >= 1 && seconds <= MAX_TTL_SEC ? seconds : null;
}
