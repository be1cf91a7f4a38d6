import { expect, test } from 'vitest';
import { formatSpan, parseSpan, spanBetween } from './span';

test('a span in the URL is two times in order', () => {
  expect(parseSpan('1000', '2000')).toEqual({ from: 1000, to: 2000 });
  const bad = [
    ['2000', '1000'],
    ['5', '5'],
    [null, '5'],
    ['', '5'],
    ['-1', '5'],
    ['1', '1e9'],
    ['1', '9'.repeat(20)],
  ];
  expect(bad.map(([from, to]) => parseSpan(from, to))).toEqual(bad.map(() => null));
});

test('a drag in either direction gives whole seconds, and at least 30', () => {
  expect(spanBetween(200_400, 100_600)).toEqual({ from: 100_000, to: 201_000 });
  expect(spanBetween(99_000, 101_000)).toEqual({ from: 85_000, to: 115_000 });
});

test('a span names its day once, and a year that is not this one', () => {
  const at = (year, hour) => new Date(year, 2, 18, hour).getTime();
  const now = at(2026, 23);
  expect(formatSpan({ from: at(2026, 9), to: at(2026, 11) }, now)).toBe('Mar 18, 09:00:00 to 11:00:00');
  expect(formatSpan({ from: at(2025, 9), to: at(2026, 11) }, now)).toBe('Mar 18, 2025, 09:00 to Mar 18, 11:00:00');
});
