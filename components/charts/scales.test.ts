import fc from 'fast-check';
import { expect, test } from 'vitest';
import { timeTicks, valueTicks } from './scales';

const MB = 1024 ** 2;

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
