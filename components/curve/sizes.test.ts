import { expect, test } from 'vitest';
import { capturedSizes, greyRanges } from './sizes';

test('grey reaches from an unsupported size to the nearest supported one', () => {
  const points = [8, 16].map((limitBytes) => ({ limitBytes, hitRatio: 0.5 }));
  const gaps = [4, 32, 64].map((limitBytes) => ({ limitBytes, cause: limitBytes < 8 ? 'sample' : 'short' }));
  expect(greyRanges(capturedSizes({ points, gaps }, 16))).toEqual([
    { from: -2, to: -1, label: 'Uncertain' },
    { from: 0, to: 2, label: 'Capture too short' },
  ]);
});
