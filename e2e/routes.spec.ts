import { pagesOnDisk, routesOnDisk } from './support/app-on-disk';
import { listen, perform, type RouteEntry, urlOf } from './support/route-call';
import { pageTable, routeTable } from './support/route-table';
import {
  headersOf,
  MARK,
  MEMCACHED,
  type Mode,
  OTHER,
  REDIS,
  ROLES,
  startWorld,
  type Who,
  type World,
} from './support/route-world';
import { expect, test } from './support/test';

const EVERYONE: Who[] = ['nobody', 'outsider', ...ROLES];
const distinct = (names: string[]) => [...new Set(names)].sort();

function outcomeFor({ role, outsider, changes, status }: RouteEntry, who: Who, mode: Mode): string[] {
  if (role === 'nobody') return [`${status}`];
  if (who === 'nobody') return ['401 unauthenticated'];
  const locked = changes === 'cache' ? mode !== 'writable' : changes === 'settings' && mode === 'read-only';
  const permitted = who === 'outsider' ? outsider === 'answered' : ROLES.indexOf(who) >= ROLES.indexOf(role);
  if (permitted) return [locked ? '403 read-only' : `${status}`];
  // With two reasons to refuse, either may be given.
  return locked && who !== 'outsider' ? ['403 forbidden', '403 read-only'] : ['403 forbidden'];
}

/** What `who` must never be told, as text and, in a key's id or a raw value, as base64. */
function leaksIn(text: string, who: Who, { memcached, redis, nodes }: World): string[] {
  const encoded = (mark: string) => [mark, Buffer.from(mark).toString('base64url').slice(0, 12)];
  const contents = [...encoded(MARK.key), ...encoded(MARK.value)];
  const clusters = [MEMCACHED, REDIS, memcached.address, redis.address, nodes[MEMCACHED], nodes[REDIS]];
  const hidden = { nobody: [...contents, ...clusters], outsider: [...contents, ...clusters], viewer: contents }[who];
  return [MARK.secret, ...(hidden ?? [])]
    .filter((mark) => text.includes(mark))
    .map((mark) => `tells ${mark}: …${text.slice(Math.max(0, text.indexOf(mark) - 80), text.indexOf(mark) + 40)}…`);
}

async function walkRoutes(world: World, mode: Mode): Promise<string[]> {
  const faults: string[] = [];
  for (const entry of routeTable) {
    for (const who of EVERYONE) {
      const { url, status, headers, text, json, job } = await perform(world, entry, who);
      const outcome = status < 400 ? `${status}` : `${status} ${json?.error?.code}`;
      const expected = outcomeFor(entry, who, mode);
      const found = leaksIn(`${[...headers].join()} ${text}`, who, world);
      if (!expected.includes(outcome)) found.push(`gets ${outcome}, not ${expected[0]}: ${text.slice(0, 200)}`);
      if (job && job.state !== 'done') found.push(`starts a job that ends ${job.state}: ${JSON.stringify(job.error)}`);
      if (entry.path.includes('/audit') && text.includes(MARK.value)) found.push('records a value');
      faults.push(...found.map((fault) => `${mode}, ${who}: ${entry.method} ${url} ${fault}`));
    }
  }
  return faults;
}

async function walkPages(world: World): Promise<string[]> {
  const faults: string[] = [];
  for (const page of pageTable) {
    for (const who of EVERYONE) {
      const url = urlOf(world, page, { id: world.alert });
      const response = await fetch(url, { headers: headersOf(who), redirect: 'manual' });
      const outcome = `${response.status} ${response.headers.get('location')?.split('?')[0] ?? ''}`.trim();
      const expected = who === 'nobody' && page !== '/login' ? '303 /login' : '200';
      // A page repeats the names in its own address, and may hold nothing else that a viewer must not see.
      const found = leaksIn(await response.text(), 'viewer', world);
      if (outcome !== expected) found.push(`gets ${outcome}, not ${expected}`);
      faults.push(...found.map((fault) => `${who}: ${page} ${fault}`));
    }
  }
  return faults;
}

test('every route and page on disk allows each role what it should, and tells no more', async ({
  startMemcached,
  startRedis,
  startProduct,
  cleanUps,
}) => {
  test.slow();
  const known = routeTable.map(({ method, path }) => `${method} ${path}`);
  expect.soft(distinct(routesOnDisk()), 'the routes in support/route-table.ts').toEqual(distinct(known));
  expect.soft(distinct(pagesOnDisk()), 'the pages in support/route-table.ts').toEqual(distinct(pageTable));

  const world = await startWorld({ startMemcached, startRedis, startProduct, cleanUps });
  const listeners = ['viewer', 'inspector', 'outsider'] as const;
  const streams = await Promise.all(listeners.map((who) => listen(world, who)));
  const faults = [...(await walkRoutes(world, 'writable')), ...(await walkPages(world))];
  const [viewer, inspector, outsider] = await Promise.all(streams.map((close) => close()));
  for (const mode of ['read-only clusters', 'read-only'] as const) {
    await world.switchTo(mode);
    faults.push(...(await walkRoutes(world, mode)));
  }
  expect.soft(faults).toEqual([]);

  expect(leaksIn(viewer, 'viewer', world)).toEqual([]);
  expect(leaksIn(inspector, 'inspector', world)).toEqual([]);
  expect(leaksIn(outsider, 'outsider', world)).toEqual([]);
  expect(leaksIn(world.product.output(), 'admin', world)).toEqual([]);
  // The streams did carry what could have leaked.
  for (const name of ['alert', 'job']) {
    expect(viewer).toContain(`event: ${name}`);
    expect(inspector).toMatch(new RegExp(`event: ${name}\\ndata: .*${MARK.key}`));
  }
  expect(outsider).toContain(`"id":"${OTHER}"`);
});
