import { expect, test } from 'vitest';
import { textOf } from './text-of';
import { MAX_TREE_CHILDREN, treeOf } from './tree-of';
import type { ListValue, ObjectValue, Value } from './value';

const list = (...items: Value[]): ListValue => ({ kind: 'list', items });
const string = (text = ''): Value => ({ kind: 'string', bytes: Buffer.from(text) });
const written = (value: Value, max?: number) =>
  textOf({ layers: ['pickle'], bytes: Buffer.of(), value, truncated: false, problem: null }, max);

test('classes, visibility, names, bytes and cycles are shown', () => {
  const user: ObjectValue = { kind: 'object', type: 'App\\User', fields: [] };
  user.fields.push(
    { name: 'id', note: 'protected', value: { kind: 'number', text: '9007199254740993' } },
    { name: 'role', value: { kind: 'name', type: 'enum', text: 'Role::Admin' } },
    { name: 'salt', value: { kind: 'string', bytes: Buffer.of(0x61, 0xff) } },
    { name: 'self', value: user },
  );
  expect(written(user).text).toBe(
    'App\\User {\n  "id" (protected): 9007199254740993,\n  "role": enum(Role::Admin),\n  "salt": b"a\\xff",\n  "self": <same as $>\n}',
  );
  expect(treeOf(user).children?.at(-1)).toEqual({ kind: 'reference', key: 'self', text: '$' });
});

test('shared containers are shown once', () => {
  let value = list(string('leaf'));
  for (let level = 0; level < 60; level++) value = list(value, value);
  expect(written(value).truncated).toBe(false);
  expect(written(value).text.split('leaf')).toHaveLength(2);
  expect(JSON.stringify(treeOf(value)).split('leaf')).toHaveLength(2);
});

test('a shared long string is shown once, as a value or as a key', () => {
  const long = string('x'.repeat(100_000));
  const value: Value = { kind: 'map', entries: Array.from({ length: 1000 }, () => [long, long]) };
  expect(written(value).text.length).toBeLessThan(800_000);
  expect(written(value).truncated).toBe(false);
  expect(JSON.stringify(treeOf(value)).length).toBeLessThan(800_000);
});

test('depth is cut, not overflowed', () => {
  let value = list();
  for (let level = 0; level < 200_000; level++) value = list(value);
  expect(written(value).truncated).toBe(true);
  expect(written({ kind: 'map', entries: [[value, value]] }).truncated).toBe(true);
  expect(JSON.stringify(treeOf(value))).toContain('"cut":true');
});

test('a large branch is cut and its neighbour kept', () => {
  const tree = treeOf(list({ kind: 'list', items: Array(50_000).fill(string('a')) }, string('last')));
  expect(tree.children).toMatchObject([{ size: 50_000, cut: true }, { text: 'last' }]);
  expect(tree.children?.[0]?.children?.length).toBeLessThanOrEqual(MAX_TREE_CHILDREN);
});

test('text ends at its cap on a whole character', () => {
  expect(written(string('🚀🚀🚀'), 4)).toEqual({ text: '"🚀', truncated: true });
});
