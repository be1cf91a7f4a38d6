import { expect, test } from 'vitest';
import { memoryFor } from './memory-for';
import { censusSizes } from './sizes';

const point = (limitBytes, hitRatio, gain) => ({
  limitBytes,
  hitRatio,
  gains: gain ? [{ namespace: 'page:', hitRatio: gain }] : [],
});
const withheld = (...sizes) => sizes.map((limitBytes) => ({ limitBytes, learning: true }));
const whole = { points: [point(16, 0.5), point(32, 0.75, 0.25), point(64, 0.875, 0.375)], withheld: withheld(8) };

test.each([
  ['on a size', whole, 0.75, { kind: 'about', limitBytes: 32 }],
  ['between two', whole, 0.8125, { limitBytes: 2 ** 5.5, gains: [{ namespace: 'page:', hitRatio: 0.3125 }] }],
  ['above the curve', whole, 0.9, { kind: 'out-of-reach', limitBytes: 64, hitRatio: 0.875 }],
  ['below the curve', whole, 0.2, { kind: 'at-most', limitBytes: 16, hitRatio: 0.5 }],
  [
    'across a withheld size',
    { points: [point(16, 0.5), point(64, 0.875)], withheld: withheld(32) },
    0.6,
    { kind: 'at-most', limitBytes: 64 },
  ],
])('the memory for a hit ratio %s', (_, curve, target, needed) => {
  expect(memoryFor(censusSizes(curve, 16), target)).toMatchObject(needed);
});

test('no curve gives no answer', () => {
  expect(memoryFor(censusSizes({ points: null, withheld: withheld(32) }, 16), 0.5)).toBeNull();
});
