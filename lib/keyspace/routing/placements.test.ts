import { describe, expect, test } from 'vitest';
import { ClusterSettings } from '@/lib/config/cluster-settings';
import { addressOf, nodeIdOf } from '@/lib/engines/endpoint';
import { entryOf, settingsOf, withPlainAddress } from '@/lib/setup/drafts';
import { Snapshot } from '../scanning/snapshot';
import pools from './fixtures/routing.json';
import { locatorOf } from './locate';
import { Placements } from './placements';
import { poolOf } from './pool';

const done = { state: 'done' };
const facts = { type: 'string', bytes: 100, ttlSec: null, idleSec: null, slab: null, fetched: null };

/** A cluster that is only hashed: nothing connects to its addresses. */
function clusterOf(servers, routing = undefined, topology = {}) {
  const settings = ClusterSettings.parse({ id: 'web', engine: 'memcached', servers, routing });
  const primaries = settings.servers.map((server) => ({ id: nodeIdOf(server), address: addressOf(server) }));
  return { id: 'web', settings, primaries, topology };
}

function scanOf({ primaries }, keys) {
  const ids = primaries.map(({ id }) => id);
  const snapshot = new Snapshot('web', 0, ids);
  for (const [name, node] of keys) {
    const source = Buffer.from(name);
    snapshot.index.add({ source, start: 0, end: source.length, ...facts }, ids.indexOf(node));
  }
  return snapshot;
}

function keysOf(cluster, scheme, length = 3000) {
  const locate = locatorOf(cluster, scheme);
  return Array.from({ length }, (_, at) => [`user:${at}`, locate(Buffer.from(`user:${at}`))]);
}

const fitOf = (cluster, keys) => new Placements().fit(cluster, scanOf(cluster, keys), done);
const three = clusterOf('a,b,c');

describe('settings', () => {
  test('weights come from the list, and the long form gives order, names and weights', () => {
    expect(poolOf(clusterOf('tcp://a:1?weight=2,b:2:5,c:3:0')).map(({ weight }) => weight)).toEqual([2, 5, 1]);
    const servers = [{ address: 'b:2', name: 'cache2', weight: 3 }, { address: 'a:1' }];
    expect(poolOf(clusterOf('a:1:2,b:2', { scheme: 'dalli', servers }))).toEqual([
      { node: 'b-2', name: 'cache2:11211', weight: 3 },
      { node: 'a-1', name: 'a:1', weight: 2 },
    ]);
  });

  test.each([
    [{ routing: 'ketama' }, 'Must be one of modula'],
    [{ routing: 'dalli', sentinel: { master: 'm' } }, 'routing does not apply'],
    [{ routing: 'dalli', servers: 'a?weight=x,b' }, 'A weight is a whole number'],
    [{ routing: { scheme: 'dalli', servers: [{ address: 'z' }] } }, "one of the cluster's servers"],
    [{ routing: { scheme: 'dalli', servers: [{ address: 'a' }, { address: 'a' }] } }, 'listed twice'],
  ])('%j is refused', (more, message) => {
    expect(ClusterSettings.safeParse({ id: 'x', engine: 'redis', servers: 'a,b', ...more }).error.message).toContain(
      message,
    );
  });

  test('routing is refused where the servers place keys', () => {
    expect(() => poolOf(clusterOf('a,b', 'dalli', { source: 'Redis Cluster', locate() {} }))).toThrow(
      'Redis Cluster decides',
    );
  });

  test('the form keeps layout, routing and weights through an edit', () => {
    const draft = {
      id: 'x',
      engine: 'memcached',
      address: 'tcp://a:1?weight=2&persistent=1, b:2:5',
      keyLayout: 'rails',
      routing: 'dalli',
    };
    const entry = entryOf(settingsOf(withPlainAddress(draft)), 'saved');
    expect(entry).toMatchObject({ ...draft, address: 'a:1?weight=2, b:2?weight=5' });
    expect(withPlainAddress(entry).address).toBe(entry.address);
  });
});

describe('the scheme that fits', () => {
  test.each(pools)('is found for pool %# of $client', async ({ servers, placement }) => {
    const cluster = clusterOf(servers.map(({ host, port, weight }) => `${host}:${port}:${weight}`));
    const keys = Object.entries(placement).map(([key, server]) => [key, server.replace(':', '-')]);
    const { suggested, schemes } = await fitOf(cluster, keys);
    expect(schemes[0]).toMatchObject({ scheme: suggested, ratio: 1 });
  });

  test('is not claimed from a few keys, or by chance on a heavy node', async () => {
    expect(await fitOf(three, keysOf(three, 'dalli', 10))).toMatchObject({ verdict: 'too-few', suggested: null });
    expect((await fitOf(three, [])).schemes[0].ratio).toBeNull();
    const onFirst = keysOf(three, 'dalli').map(([key]) => [key, 'a-11211']);
    expect(await fitOf(clusterOf('a:11211:50,b'), onFirst)).toMatchObject({ verdict: 'none', suggested: null });
  });

  test('is not chosen among equals', async () => {
    const other = keysOf(three, 'memjs');
    const agreed = keysOf(three, 'dalli').filter(([, node], at) => node === other[at][1]);
    expect(await fitOf(three, agreed)).toMatchObject({ verdict: 'tie', suggested: null });
  });

  test("comes with the application's order of servers when ours is another", async () => {
    const { verdict, schemes } = await fitOf(three, keysOf(clusterOf('c,a,b'), 'modula'));
    expect(verdict).toBe('none');
    expect(schemes.filter(({ order }) => order)).toMatchObject([
      { scheme: 'modula', order: ['c-11211', 'a-11211', 'b-11211'] },
    ]);
  });
});

test('misplaced keys are counted and paged across segments, without deleted ones', async () => {
  const keys = keysOf(three, 'dalli', 40_000);
  const strays = keys.filter(([, node]) => node !== 'a-11211').slice(0, 5);
  const snapshot = scanOf(three, [...keys, ...strays.map(([key]) => [key, 'a-11211'])]);
  const placements = new Placements();
  const page = (offset, scheme = 'dalli') => placements.misplaced(three, snapshot, done, { scheme, offset, limit: 2 });
  expect(await page(2)).toMatchObject({
    checked: 40_005,
    total: 5,
    nodes: [{ misplaced: 5 }, { misplaced: 0 }, { misplaced: 0 }],
    keys: strays.slice(2, 4).map(([name, home]) => ({ name, home, node: 'a-11211', alsoAtHome: true })),
  });
  snapshot.index.delete(40_000);
  expect((await page(0)).total).toBe(4);
  expect((await page(0, 'memjs')).total).toBeGreaterThan(20_000);
});

describe('a resize', () => {
  const movesOf = (scheme, change) =>
    new Placements().moves(three, scanOf(three, keysOf(three, scheme)), done, { scheme, weight: 1, ...change });

  test('moves about a quarter of a ring and three quarters of a modulo', async () => {
    const ring = await movesOf('libketama', { add: 'd' });
    expect(ring.ratio).toBeCloseTo(0.25, 1);
    expect(ring.servers[3]).toEqual({ node: null, name: 'd:11211', before: 0, after: ring.moved });
    expect((await movesOf('modula', { add: 'd' })).ratio).toBeCloseTo(0.75, 1);
  });

  test("moves only a removed node's keys in a rendezvous", async () => {
    const { moved, servers } = await movesOf('pymemcache', { remove: 'b-11211' });
    expect(servers[1]).toMatchObject({ before: moved, after: 0 });
  });

  test.each([
    [{}, 'Name a server'],
    [{ add: 'a' }, 'in the list already'],
    [{ add: 'd, e' }, 'host:port'],
    [{ remove: 'z' }, 'no node'],
  ])('%j is refused', (change, message) => expect(movesOf('dalli', change)).rejects.toThrow(message));
});
