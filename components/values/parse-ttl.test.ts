import { expect, test } from 'vitest';
import { parseTtl } from './parse-ttl';

test.each([
  ['90', 90],
  ['90s', 90],
  ['3 min 20 s', 200],
  [' 2h', 7200],
  ['45d', 3_888_000],
  ['1d12h', 129_600],
])('%j is %i seconds', (written, seconds) => {
  expect(parseTtl(written)).toBe(seconds);
});

test.each(['', '0', '0s', '-1', '1.5h', '500ms', '2H', '1h 30', '3651d'])('%j is refused', (written) => {
  expect(parseTtl(written)).toBeNull();
});
