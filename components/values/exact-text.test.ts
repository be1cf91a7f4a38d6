import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdit, shownText } from './exact-text';

test.each([
  ['a\r\nb', 'a\nb!', 'a\r\nb!'],
  ['a\r\nb', 'a\nb\nc', 'a\r\nb\r\nc'],
  ['a\nb\r\nc\rd', 'a\nB\nc\nd', 'a\nB\r\nc\rd'],
  ['\ufeffa\r\nb', '\ufeffab', '\ufeffab'],
])('%j edited to %j is %j', (exact, edited, expected) => {
  expect(applyEdit(exact, edited)).toBe(expected);
});

test('the textarea shows what was typed, and no edit changes no byte', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\r', '\n', '\ufeff', '😀') });
  const property = fc.property(text, text.map(shownText), (exact, edited) => {
    expect(shownText(applyEdit(exact, edited))).toBe(edited);
    expect(applyEdit(exact, shownText(exact))).toBe(exact);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
