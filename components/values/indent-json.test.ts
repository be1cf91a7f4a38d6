import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indentJson } from './indent-json';

test('digits, escapes and the order of keys stay as written', () => {
  expect(indentJson('{"2":9223372036854775807,"1":[1.50,"\\u00e9"]}')).toBe(
    '{\n  "2": 9223372036854775807,\n  "1": [\n    1.50,\n    "\\u00e9"\n  ]\n}',
  );
});

test('any JSON is laid out as JSON.stringify does it', () => {
  const property = fc.property(fc.jsonValue({ maxDepth: 5 }), (value) => {
    expect(indentJson(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
