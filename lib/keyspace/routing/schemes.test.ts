import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RoutingScheme } from '@/lib/model/routing';
import pools from './fixtures/routing.json';
import { Ring } from './ring';
import { routerOf } from './schemes';

function schemeOf({ client, scheme }) {
  if (client.startsWith('PECL')) return `pecl-${scheme}`;
  return client.startsWith('PHP') ? scheme : client.split(' ')[0].toLowerCase();
}

test('the recorded pools cover every scheme', () => {
  expect(new Set(pools.map(schemeOf))).toEqual(new Set(RoutingScheme.options));
});

test.each(pools)('$client, $scheme: pool %# is placed as the client placed it', (pool) => {
  const servers = pool.servers.map(({ host, port, weight }) => ({ name: `${host}:${port}`, weight }));
  const router = routerOf(schemeOf(pool), servers);
  const placed = Object.keys(pool.placement).map((key) => {
    const padded = Buffer.from(`é${key}é`);
    return [key, servers[router(padded, 2, padded.length - 2)].name];
  });
  expect(Object.fromEntries(placed)).toEqual(pool.placement);
});

test.each(RoutingScheme.options)('%s gives any bytes a server', (scheme) => {
  const weights = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 5 });
  const property = fc.property(weights, fc.uint8Array(), (list, bytes) => {
    const servers = list.map((weight, at) => ({ name: `cache${at}:11211`, weight }));
    expect(servers[routerOf(scheme, servers)(Buffer.from(bytes), 0, bytes.length)]).toBeDefined();
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test('a ring includes the point itself and wraps at both ends', () => {
  const ring = new Ring([[10], [20], [0xfffffffe]]);
  const hashes = [0, 10, 11, 20, 0xffffffff];
  expect(hashes.map((hash) => ring.atOrAfter(hash))).toEqual([0, 0, 1, 1, 0]);
  expect(hashes.map((hash) => ring.atOrBefore(hash))).toEqual([2, 0, 0, 1, 2]);
});

test('a PECL ring that would be huge is refused', () => {
  expect(() => routerOf('pecl-consistent', [{ name: 'a:1', weight: 1001 }])).toThrow('1000 at most');
});
