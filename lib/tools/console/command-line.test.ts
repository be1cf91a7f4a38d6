import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quoted } from '@/lib/engines/node-tools';
import { isFault } from '@/lib/model/fault';
import { wordsOf } from './command-line';
import { changesSomething, recordOf } from './find-command';

const SEEDED = { seed: 7, numRuns: 500 };

test.each([
  ['  get \t a ', ['get', 'a']],
  [`set "a b" 'c\\n"' ""`, ['set', 'a b', 'c\\n"', '']],
  ['set k {"a":1} it\'s', ['set', 'k', '{"a":1}', "it's"]],
  ['"\\r\\n\\x41 à"', ['\r\nA à']],
])('%j is cut into words', (line, words) => expect(wordsOf(line).map(String)).toEqual(words));

test.each([
  ['get a\r\nflush_all', 'one line'],
  ['get "a\nb"', 'one line'],
  ['get "a', 'not closed'],
  ['get "a"b', 'space must follow'],
  ['get "\\q"', 'backslash'],
  [`get ${'é'.repeat(9000)}`, 'at most 16 kB'],
])('a bad line is refused (%#)', (line, why) => expect(() => wordsOf(line)).toThrow(why));

test('any bytes, shown as a reply shows them, are read back exactly', () => {
  const word = fc.oneof(fc.uint8Array(), fc.string(), fc.string({ unit: 'grapheme' })).map((one) => Buffer.from(one));
  fc.assert(
    fc.property(fc.array(word), (words) => void expect(wordsOf(words.map(quoted).join(' '))).toEqual(words)),
    SEEDED,
  );
});

test('any line gives words or a fault, and never words if it holds a line break', () => {
  const piece = fc.constantFrom('"', "'", '\\', 'x', '4', ' ', '\r', '\n', 'é', 'get');
  fc.assert(
    fc.property(fc.string({ unit: piece }), (line) => {
      try {
        return Array.isArray(wordsOf(line)) && !/[\r\n]/.test(line);
      } catch (error) {
        return isFault(error, 'bad-request');
      }
    }),
    SEEDED,
  );
});

test.each([
  ['set cart:1 0 0 6 secret', 'SET cart:1', true],
  ['hset "a\\nb" field secret', 'HSET a\\x0ab', true],
  ['memory usage k', 'MEMORY USAGE k', false],
  ['del a b c', 'DEL a b c', true],
  ['rename a b', 'RENAME a b', true],
  ['mset a secret b secret', 'MSET a b', true],
  ['mset a unquoted secret', 'MSET a', true],
  ['bitop or to a', 'BITOP to a', true],
  ['zunionstore to 2 a b weights 1 2', 'ZUNIONSTORE to a b', true],
  ['touch k 60', 'TOUCH k', true],
  ['publish news secret', 'PUBLISH news', true],
  ['eval secret 1 k', 'EVAL', false],
  ['AUTH secret', 'AUTH', false],
  ['config set requirepass secret', 'CONFIG SET', false],
  ['secret', 'an unknown command', false],
  ['set k "secret', 'an unknown command', false],
])('%j is recorded without its value', async (line, record, changes) => {
  expect([await recordOf(line), await changesSomething(line)]).toEqual([record, changes]);
});
