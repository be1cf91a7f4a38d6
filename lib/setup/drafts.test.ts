import { expect, test } from 'vitest';
import { entryOf, settingsOf, withPlainAddress } from './drafts';

test.each([
  ['a:1, b:2 c', { address: 'a:1, b:2, c', engine: undefined, tls: undefined }],
  ['rediss://app:p%40ss@a:1/5', { address: 'a:1', engine: 'redis', username: 'app', password: 'p@ss', db: 5, tls: {} }],
  ['tcp://a:1?auth=s3cret&database=2', { address: 'tcp://a:1', password: 's3cret', db: 2 }],
])('takes %s apart, leaving no secret in the address', (address, expected) => {
  expect(withPlainAddress({ id: 'web', address })).toMatchObject(expected);
});

test('reads neither a variable nor a file for the browser', () => {
  const password = ['$', '{PATH}'].join('');
  const settings = settingsOf({ id: 'web', engine: 'redis', address: 'a', password, tls: { ca: 'package.json' } });
  expect(settings).toMatchObject({ password, tls: { ca: 'package.json' } });
});

test.each([undefined, true, false, { every: '90s' }, { every: '2h' }])(
  'gives the census %j back to the form',
  (census) => {
    expect(entryOf(settingsOf({ id: 'web', engine: 'redis', address: 'a', census }), 'saved').census).toEqual(census);
  },
);
