import { expect, test } from 'vitest';
import { returnPathOf } from './return-path';

test('a path on this site is kept, with its view', () => {
  expect(returnPathOf('/clusters/web/keys?q=a%3A&by=prefix')).toBe('/clusters/web/keys?q=a%3A&by=prefix');
});

test.each([
  null,
  '//example.com',
  '/\\example.com',
  '/\t/example.com',
  '/.//example.com',
  '/a/%2E%2e//example.com',
  'https://example.com',
  'javascript:1',
])('%j leads to the first page', (next) => {
  expect(returnPathOf(next)).toBe('/');
});
