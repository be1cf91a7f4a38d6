import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { durationTicks, timeTicks, valueTicks } from './scales';

const MB = 1024 ** 2;
const DAY = 86_400_000;

afterEach(() => vi.unstubAllEnvs());

test('value ticks are round in their unit', () => {
  expect(valueTicks(1730)).toEqual([0, 500, 1000, 1500, 2000]);
  expect(valueTicks(64 * MB, { base: 1024 })).toEqual([0, 16, 32, 48, 64].map((size) => size * MB));
  expect(valueTicks(2, { whole: true })).toEqual([0, 1, 2]);
  expect(valueTicks(0)).toEqual([0, 1]);
});

test('a few value ticks cover any maximum', () => {
  fc.assert(
    fc.property(fc.double({ min: 0.001, max: 1e14, noNaN: true }), fc.constantFrom(1000, 1024), (max, base) => {
      const ticks = valueTicks(max, { base });
      expect(ticks.at(-1)).toBeGreaterThanOrEqual(max * (1 - 1e-12));
      expect(ticks.length).toBeLessThanOrEqual(6);
    }),
    { seed: 1 },
  );
});

test('time ticks stay on the same moments as the window slides', () => {
  const start = Date.UTC(2026, 0, 5, 12, 0, 10);
  const { ticks } = timeTicks(start, start + 300_000);
  expect(ticks).toEqual([1, 2, 3, 4, 5].map((minute) => Date.UTC(2026, 0, 5, 12, minute)));
  expect(timeTicks(start + 2000, start + 302_000).ticks).toEqual(ticks);
});

test('durations are round in their unit', () => {
  expect(durationTicks(3.5 * 3600)).toEqual([0, 1, 2, 3, 4].map((hours) => hours * 3600));
});

test.each([
  [1, ['18:00', 'Mar 18', '06:00', '12:00']],
  [7, ['Mar 12', 'Mar 14', 'Mar 16', 'Mar 18']],
  [30, ['Feb 23', 'Mar 2', 'Mar 9', 'Mar 16']],
  [365, ['Apr 2025', 'Jul 2025', 'Oct 2025', 'Jan 2026']],
])('%i days are labelled by the calendar', (days, labels) => {
  const to = new Date(2026, 2, 18, 14).getTime();
  const { ticks, format } = timeTicks(to - days * DAY, to);
  expect(ticks.map((time) => format(time))).toEqual(labels);
});

test('days begin at midnight on both sides of a change of the clocks', () => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  const { ticks } = timeTicks(Date.UTC(2026, 2, 27, 12), Date.UTC(2026, 2, 31, 12));
  expect(ticks.map((time) => new Date(time).getUTCHours())).toEqual([23, 23, 22, 22]);
});

test('any span has a few time ticks, all within it', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2e12 }), fc.double({ min: 4.5, max: 12.9, noNaN: true }), (from, power) => {
      const to = from + Math.round(10 ** power);
      const { ticks } = timeTicks(from, to);
      expect(ticks.length).toBeGreaterThan(0);
      expect(ticks.length).toBeLessThanOrEqual(6);
      expect(ticks.filter((time) => time < from || time > to)).toEqual([]);
    }),
    { seed: 1 },
  );
});
