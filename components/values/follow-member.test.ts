import { expect, test } from 'vitest';
import { followMember } from './follow-member';

const cell = (text) => ({ text, base64: btoa(text) });
const pageOf = (values, type = 'list') => ({
  type,
  members: [...values].map((value, at) => ({ name: cell(String(at)), value: cell(value) })),
});

test.each([
  ['abc', 'abcd', '1'],
  ['abc', 'bc', '0'],
  ['abc', 'zabc', '2'],
  ['abc', 'ac', undefined],
  ['abc', 'azc', undefined],
  ['abc', 'bab', undefined],
  ['abcb', 'cb', undefined],
  ['abcb', 'abcb', '1'],
])('the second element of the list %s is, in %s, at %s', (then, now, index) => {
  expect(followMember(pageOf(then).members[1], pageOf(then), pageOf(now))?.name.text).toBe(index);
});

test('a field is known by its name, unless the key has become another type', () => {
  const then = pageOf('ab', 'hash');
  expect(followMember(then.members[1], then, pageOf('bz', 'hash')).value.text).toBe('z');
  expect(followMember(then.members[1], then, pageOf('ab'))).toBeNull();
});
