import { expect, test } from 'vitest';
import { staysWithin } from './match-scope';

test.each([
  [{ prefix: 'user:1' }, 'user:', true],
  [{ prefix: 'user:' }, 'user:1', false],
  [{ namespace: 'user:<id>:' }, 'user:', true],
  [{ namespace: 'user:<id>:' }, 'user:1', false],
  [{ namespace: 'user:<id>:' }, 'user:<', false],
  [{ namespace: 'user:' }, 'user:profile:', false],
  [{ contains: 'user:' }, 'user:', false],
])('%o stays within a scan of %s: %s', (match, only, within) => {
  expect(staysWithin(match, only)).toBe(within);
});
