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

const inputs = { seed: 7, numRuns: 3000 };
const letters = ['a', 'B', 'б', 'Б', 'я', 'é', '张', '😀', ':', '*'];
const names = fc.string({ unit: fc.constantFrom(...letters, 'A', 'b', 'а', 'É', '弡', '😁'), maxLength: 4 });
const quoted = (text) => text.replaceAll('*', '\\*');

test('a glob takes the characters that a regular expression does, in either case or one', () => {
  const classes = ['[а]', '[^б]', '[а-я]', '[a-я]', '[^a]', '[张😀b]', '[^A-Z张]'];
  const step = fc.oneof(fc.constantFrom('*', '?'), fc.constantFrom(...classes, ...letters.map(quoted)));
  let taken = 0;
  fc.assert(
    fc.property(fc.array(step, { maxLength: 4 }), names, fc.boolean(), (steps, name, ignoreCase) => {
      const source = steps.map((one) => ({ '*': '.*', '?': '.' })[one] ?? one).join('');
      const match = { glob: steps.join(''), ignoreCase };
      const expected = new RegExp(`^${source}$`, ignoreCase ? 'iu' : 'u').test(name);
      expect(matches(match, name)).toBe(expected);
      if (!expected) return;
      taken++;
      const { prefix, needle = '' } = matcherOf(match);
      expect([Buffer.from(name).indexOf(prefix), Buffer.from(name).includes(needle)]).toEqual([0, true]);
    }),
    inputs,
  );
  expect(taken).toBeGreaterThan(200);
});

test('a prefix or a text that ignores case is still literal', () => {
  const texts = fc.string({ unit: fc.constantFrom(...letters, '?', '[', '\\'), maxLength: 2 });
  fc.assert(
    fc.property(texts, names, (text, name) => {
      const [wanted, key] = [text.toLowerCase(), name.toLowerCase()];
      expect(matches({ prefix: text, ignoreCase: true }, name)).toBe(key.startsWith(wanted));
      expect(matches({ contains: text, ignoreCase: true }, name + text)).toBe(true);
      expect(matches({ contains: text, ignoreCase: true }, name)).toBe(key.includes(wanted));
    }),
    { ...inputs, numRuns: 1000 },
  );
});

test.each([
  ['город:[а]*', 'город:б', false],
  ['用户:?', '用户:张', true],
  ['用户:*??', '用户:张', false],
  ['???', [0xd0, 0xb1, 0xff], true],
  ['[а]*', [0xd0, 0xb1, 0xff], false],
  ['[б][^б]', [0xd0, 0xb1, 0xff], true],
  ['\\xd0?', 'б', true],
  ['[\\x80-\\xff][^a]', 'б', true],
])('the glob %s against %j is %s', (glob, key, expected) => {
  expect(matches({ glob }, key)).toBe(expected);
});
