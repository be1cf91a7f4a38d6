import { expect, test } from 'vitest';
import { formatBytes, formatDuration, formatPercent, formatRate } from './units';

test.each([
  [formatBytes, 0, '0 B'],
  [formatBytes, 1023, '1,023 B'],
  [formatBytes, 1536, '1.5 kB'],
  [formatBytes, 64 * 1024 * 1024, '64 MB'],
  [formatPercent, 0.99999, '>99.9%'],
  [formatPercent, 1, '100%'],
  [formatPercent, null, 'n/a'],
  [formatRate, 12_400, '12.4k/s'],
  [formatDuration, 0, '0 s'],
  [formatDuration, 200, '3 min 20 s'],
  [formatDuration, 86_400 + 59, '1 d'],
])('%o writes %s as %s', (format, figure, text) => {
  expect(format(figure)).toBe(text);
});
