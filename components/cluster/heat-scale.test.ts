import { expect, test } from 'vitest';
import { heatScale } from './heat-scale';

test('much traffic is hot, and unknown is not zero', () => {
  const { steps, heatOf } = heatScale('opsPerSec', [0, 390, null]);
  expect(steps.map(({ upTo }) => upTo)).toEqual([100, 200, 300, 400]);
  expect([0, 390, null].map(heatOf)).toEqual([0, 1, null]);
});

test('a low hit ratio is hot', () => {
  expect([0.1, 0.99].map(heatScale('hitRatio', []).heatOf)).toEqual([1, 0]);
});

test('a fleet that evicts nothing is cool', () => {
  expect(heatScale('evictionsPerSec', [0, 0]).heatOf(0)).toBe(0);
});
