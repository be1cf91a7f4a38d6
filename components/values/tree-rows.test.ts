import { expect, test } from 'vitest';
import { firstOpenLevels, pathOf, rowsOf, searchRows, visibleRows } from './tree-rows';

const leaf = (key, text) => ({ kind: 'string', key, text });
const map = (key, ...children) => ({ kind: 'map', key, children });
const rows = rowsOf(map('top', map('a', leaf('a1', 'Red'), leaf('a2', 'blue')), map('b', leaf('b1', 'green'))));
const keysOf = (isOpen, search) => visibleRows(rows, isOpen, search).map(({ node }) => node.key);

test('a closed node hides its descendants', () => {
  expect(keysOf(({ node }) => node.key !== 'a', null)).toEqual(['top', 'a', 'b', 'b1']);
});

test.each([
  ['rED', ['top', 'a', 'a1']],
  ['b', ['top', 'a', 'a2', 'b', 'b1']],
  ['top', ['top', 'a', 'a1', 'a2', 'b', 'b1']],
  ['.*', []],
])('a search for %j leaves %j', (wanted, keys) => {
  expect(keysOf(() => true, searchRows(rows, wanted))).toEqual(keys);
});

test('a small tree starts open, and a wide one at its first level', () => {
  expect(firstOpenLevels(rows)).toBe(3);
  expect(firstOpenLevels(rowsOf(map('top', ...Array(150).fill(map('a', leaf('b', ''))))))).toBe(1);
});

test('a path names the keys from the top', () => {
  expect(pathOf(rows[3])).toBe('a › a2');
});
