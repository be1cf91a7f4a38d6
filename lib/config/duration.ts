import { z } from 'zod';

const msByUnit: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** `500ms`, `2s`, `1m`, `1h` or `7d`, as milliseconds. */
export const Duration = z.union([z.string(), z.number()]).transform((written, context) => {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*([a-z]*)$/.exec(String(written).trim()) ?? [];
  const ms = Number(amount) === 0 ? 0 : Number(amount) * (msByUnit[unit] ?? Number.NaN);
  if (Number.isFinite(ms)) return Math.round(ms);
  context.addIssue({ code: 'custom', message: `"${written}" is not a duration. Write it with a unit: 500ms, 2s, 1m` });
  return z.NEVER;
});
