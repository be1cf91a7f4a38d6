import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matcherOf } from './matcher';

function matches(match, key) {
  const padded = Buffer.concat([Buffer.from('a'), Buffer.from(key), Buffer.from('a')]);
  return matcherOf(match).test(padded, 1, padded.length - 1);
}

test.each([
  [{ prefix: 'a:[1]' }, 'a:[1]x', true],
  [{ prefix: 'a:[1]' }, 'a:1', false],
  [{ prefix: '\\x41' }, 'A', false],
  [{ prefix: 'ba' }, 'b', false],
  [{ contains: '*' }, 'abc', false],
  [{ contains: 'ве' }, 'привет', true],
  [{ glob: 'a:[1]' }, 'a:1', true],
  [{ glob: 'a:\\[1\\]' }, 'a:[1]', true],
  [{ glob: 'u:[^0-5]?' }, 'u:7x', true],
  [{ glob: 'u:[^0-5]?' }, 'u:3x', false],
  [{ glob: 'u:\\x92*' }, [0x75, 0x3a, 0x92, 0xb5], true],
  [{ glob: 'u:\\x92*' }, [0x75, 0x3a, 0x93, 0xb5], false],
])('%j against %j is %s', (match, key, expected) => {
  expect(matches(match, key)).toBe(expected);
});

test('an unclosed class is refused with the remedy', () => {
  expect(() => matcherOf({ glob: 'a[bc' })).toThrow(/without its \]/);
});

test('a glob agrees with the regular expression that it stands for, and its prefix holds', () => {
  const glob = fc.array(fc.constantFrom('a', 'b', '*', '?', '[ab]', '[^a]'), { maxLength: 7 });
  const key = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 7 });
  fc.assert(
    fc.property(glob, key, (steps, text) => {
      const match = { glob: steps.join('') };
      const expected = new RegExp(`^${match.glob.replaceAll('?', '.').replaceAll('*', '.*')}$`).test(text);
      expect(matches(match, text)).toBe(expected);
      if (expected) expect(text.startsWith(matcherOf(match).prefix.toString())).toBe(true);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
