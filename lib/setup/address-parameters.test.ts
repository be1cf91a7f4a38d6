import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ClusterSettings } from '@/lib/config/cluster-settings';
import { loadSettings } from '@/lib/config/load-settings';
import { settingsOf, withPlainAddress } from './drafts';

const inFile = (servers, more = {}) => ClusterSettings.parse({ id: 'a', engine: 'redis', servers, ...more });
const inForm = (address, more = {}) => settingsOf(withPlainAddress({ id: 'a', engine: 'redis', address, ...more }));

describe.each([
  ['the file', inFile],
  ['the form', inForm],
  ['the command line', (url) => loadSettings({ urls: [url] }, {}, {}).clusters[0]],
  ['the variable', (url) => loadSettings({}, { CACHESCOPE_URLS: url }, {}).clusters[0]],
])('in %s', (_, read) => {
  test.each(['/2', '?db=2', '/?db=2', '?database=2', '?dbIndex=2', '/2?db=2', '?timeout=1&amp;DB=2'])(
    '%s names the database',
    (end) => expect(read(`redis://h:1${end}`)).toMatchObject({ servers: [{ host: 'h', port: 1 }], db: 2 }),
  );

  test('a login and TLS are taken too, and what only tunes a client is ignored', () => {
    const tuning = 'prefix=s%3A&persistent=1&socket_timeout=5&ssl_check_hostname=0&stream[verify_peer]=0';
    expect(read(`redis://h?username=u&password=p%40&ssl=true&${tuning}`)).toMatchObject({
      username: 'u',
      password: 'p@',
      tls: { insecure: false },
    });
    expect(read('redis:///run/r.sock?db=3')).toMatchObject({ servers: [{ path: '/run/r.sock' }], db: 3 });
  });

  test.each([
    ['?db=', 'whole number'],
    ['?db=0x2', 'whole number'],
    ['?db=1&database=2', 'both database 1 and database 2'],
    ['/1?db=2', 'database 2'],
    ['?databse=2', 'parameter databse'],
    ['?port=6380', 'parameter port'],
    ['?host[other:6379]', 'parameter host'],
    ['?sentinelMasterId=m', 'parameter sentinelMasterId'],
    ['?redis_sentinel=m', 'parameter redis_sentinel'],
  ])('%s is refused', (end, cause) => expect(() => read(`redis://h${end}`)).toThrow(cause));

  test('no other parameter hides the database', () => {
    const others = fc.array(fc.constantFrom('timeout=2.5', 'weight=2', 'auth=x', 'lazy', '', 'family=6'));
    fc.assert(
      fc.property(others, others, fc.nat(65_535), (before, after, db) => {
        expect(read(`redis://h?${[...before, `db=${db}`, ...after].join('&')}`).db).toBe(db);
      }),
      { seed: 1, numRuns: 20 },
    );
  });
});

test.each([inFile, inForm])('a setting and an address must agree on the database', (read) => {
  expect(() => read('redis://h?db=2', { db: 1 })).toThrow('given as 1, but the address also names database 2');
  expect(read('redis://h?db=2', { db: 2 }).db).toBe(2);
});

test('an @ in a parameter does not turn the rest into a host', () => {
  expect(() => loadSettings({ urls: ['redis://h?db=2&password=a@b'] }, {}, {})).toThrow('%40');
});
