import { expect, test } from 'vitest';
import { KeyId } from '@/lib/model/keys';
import { ShortIds } from './short-ids';

const idOf = (length, last = 'z') => Buffer.from(last.padStart(length, 'k')).toString('base64url');
const shortened = (ids, id) => JSON.parse(JSON.stringify({ keys: [{ id }] }, ids.replacer)).keys[0].id;
function expanded(ids, id) {
  const input = { query: { id }, body: { keys: [{ id }] } };
  ids.expand(input);
  expect(input.body.keys[0].id).toBe(input.query.id);
  return input.query.id;
}

test('only the id of a key of over 1,024 bytes is shortened, and it leads back to that key', () => {
  const ids = new ShortIds();
  expect(shortened(ids, idOf(1024))).toBe(idOf(1024));
  for (const id of [idOf(1025), idOf(100_000, 'a'), idOf(100_000, 'b')]) {
    const short = KeyId.parse(shortened(ids, id));
    expect(short).toHaveLength(44);
    expect(expanded(ids, short)).toBe(id);
    expect(expanded(ids, id)).toBe(id);
  }
});

test('past its budget it forgets the key that was listed longest ago, and says so', () => {
  const ids = new ShortIds(5000);
  const [a, b, , c] = ['a', 'b', 'a', 'c'].map((last) => shortened(ids, idOf(2000, last)));
  expect([expanded(ids, a), expanded(ids, c)]).toEqual([idOf(2000, 'a'), idOf(2000, 'c')]);
  expect(() => expanded(ids, b)).toThrow('List the key again');
});
