import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clippedNameOf, keyBytesOf, keyIdOf, keyNameOf } from './key-name';

test.each([
  [Buffer.from('привет ☕'), 'привет ☕'],
  [Buffer.from('a\r\nb'), 'a\\x0d\\x0ab'],
  [Buffer.from('u:\x92\xb5', 'latin1'), 'u:\\x92\\xb5'],
  [Buffer.from('\xc3\xa9\xc3', 'latin1'), 'é\\xc3'],
  [Buffer.from('a\u202eb'), 'a\\xe2\\x80\\xaeb'],
])('%j is shown as %s', (bytes, name) => {
  expect(keyNameOf(bytes)).toBe(name);
});

test('an id is base64url and gives its bytes back', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      expect(keyIdOf(bytes)).toBe(Buffer.from(bytes).toString('base64url'));
      expect(keyBytesOf(keyIdOf(bytes))).toEqual(bytes);
    }),
    { seed: 1 },
  );
});

test('a name of over 1,024 bytes is clipped between characters, and keeps both ends', () => {
  expect(clippedNameOf(Buffer.alloc(1024, 'k'))).toBe('k'.repeat(1024));
  expect(clippedNameOf(Buffer.from(`a${'☕'.repeat(1000)}:7`))).toBe(
    `a${'☕'.repeat(39)}…(3,003 bytes in all)…${'☕'.repeat(13)}:7`,
  );
});
