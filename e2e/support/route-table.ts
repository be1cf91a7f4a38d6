/** What every route and page is meant to allow, written apart from what the routes declare. */
import type { RouteEntry, Sample } from './route-call';
import { MARK, MEMCACHED, PASSWORD, REDIS, type World } from './route-world';

type More = Partial<Pick<RouteEntry, 'changes' | 'outsider' | 'status'>>;

/** A path is under /api/v1 unless it starts with a slash. */
function entry(
  route: string,
  role: RouteEntry['role'],
  sample: Sample | RouteEntry['sample'] = {},
  more: More = {},
): RouteEntry {
  const [method, path] = route.split(' ');
  return {
    method,
    path: path.startsWith('/') ? path : `/api/v1/${path}`,
    role,
    changes: 'nothing',
    outsider: 'refused',
    status: 200,
    sample: typeof sample === 'function' ? sample : () => sample,
    ...more,
  };
}

const onBoth = (route: string, role: RouteEntry['role'], sample: Sample = {}, more: More = {}) =>
  [MEMCACHED, REDIS].map((cluster) => entry(route, role, { ...sample, cluster }, more));

const [C, N] = ['clusters/[cluster]', 'clusters/[cluster]/nodes/[node]'];
const [open, job]: More[] = [{ outsider: 'answered' }, { status: 202 }];
const [cache, settings]: More[] = [{ changes: 'cache' }, { changes: 'settings' }];
const redis = { cluster: REDIS };
const confirmed = (cluster: string, body = {}) => ({ cluster, body: { confirm: cluster, ...body } });
const key = (name: string) => ({ ...redis, query: { name: `${MARK.key}:${name}` } });
const member = { ...redis, query: { ...key('hash').query, ref: `0.${Buffer.from(MARK.key).toString('base64url')}` } };
const alert = ({ alert }: World) => ({ id: alert });
const scan = ({ scan }: World) => ({ id: scan });
const match = { prefix: `${MARK.key}:doomed` };

const withKey = (name: string, value: string, sample: Sample) => async (world: World) => {
  await world.redis.client.set(`${MARK.key}:${name}`, value);
  return sample;
};

const ofStream =
  (query = {}) =>
  async ({ redis: { client } }: World) => {
    const name = `${MARK.key}:stream`;
    await client
      .multi()
      .del(name)
      .xgroup('CREATE', name, 'all', '0', 'MKSTREAM')
      .xadd(name, '*', 'a', MARK.value)
      .exec();
    await client.xreadgroup('GROUP', 'all', MARK.key, 'STREAMS', name, '>');
    return { ...redis, query: { name, ...query } };
  };

const briefly = { name: { text: MARK.key }, seconds: 0.1 };
const liveView = async ({ admin }: World) => ({
  id: (await admin.job(`/clusters/${REDIS}/subscriptions`, briefly)).id,
});

async function someClient(world: World) {
  const client = world.redis.client.duplicate({ password: PASSWORD, retryStrategy: () => null }).on('error', () => {});
  const [, id, address] = /^id=(\d+) addr=(\S+)/.exec(String(await client.call('CLIENT', 'INFO')));
  return confirmed(REDIS, { id, address });
}

async function sparePage({ memcached }: World) {
  const pages = [...(await memcached.command('stats slabs')).matchAll(/STAT (\d+):total_pages (\d+)/g)];
  const [, from] = pages.sort((a, b) => Number(b[2]) - Number(a[2]))[0];
  return confirmed(MEMCACHED, { from: Number(from), to: 2, pages: 1 });
}

const consoleOf = (cluster: string, role: RouteEntry['role'], lines: string[], more?: More) =>
  lines.map((line) => entry(`POST ${N}/console`, role, { cluster, body: { line } }, more));

const drafts = {
  clusters: ({ redis }: World) => ({ id: 'saved', address: redis.address, engine: 'redis', password: PASSWORD }),
  channels: ({ webhook }: World) => ({ id: 'saved', type: 'webhook', url: webhook, secret: PASSWORD }),
  rules: () => ({ id: 'saved', metric: 'items', above: 1e12 }),
};

const savedSettings = Object.entries(drafts).flatMap(([kind, draftOf]) => {
  const absent = async (world: World) => {
    await world.admin.send('DELETE', `/settings/${kind}/saved`);
    return { body: draftOf(world) };
  };
  const present = async (world: World) => {
    await world.admin.send('POST', `/settings/${kind}`, draftOf(world));
    return { id: 'saved' };
  };
  const edited = async (world: World) => ({ ...(await present(world)), body: draftOf(world) });
  return [
    entry(`GET settings/${kind}`, 'admin', present),
    entry(`POST settings/${kind}`, 'admin', absent, { ...settings, status: 201 }),
    entry(`PUT settings/${kind}/[id]`, 'admin', edited, settings),
    entry(`DELETE settings/${kind}/[id]`, 'admin', present, settings),
  ];
});

export const routeTable: RouteEntry[] = [
  entry('GET health', 'nobody', {}, open),
  entry('POST login', 'nobody', { body: { name: 'admin', password: PASSWORD } }, open),
  entry('DELETE login', 'viewer', {}, open),
  entry('GET session', 'viewer', {}, open),
  entry('GET events', 'viewer', {}, open),

  entry('GET alerts', 'viewer', {}, open),
  entry('GET alerts/[id]', 'viewer', alert),
  entry('POST alerts/[id]/acknowledgement', 'operator', alert),
  entry('POST alerts/[id]/silence', 'operator', (world) => ({ ...alert(world), body: { seconds: 60 } })),
  entry('DELETE alerts/[id]/silence', 'operator', alert),

  entry('GET clusters', 'viewer', {}, open),
  entry('GET openapi.json', 'viewer', {}, open),
  entry('GET /metrics', 'viewer', {}, open),
  ...['', '/advice', '/evictions', '/history', '/history.csv', '/report'].flatMap((path) =>
    onBoth(`GET ${C}${path}`, 'viewer'),
  ),
  ...['connections', 'details', 'tools', 'stats'].flatMap((path) => onBoth(`GET ${N}/${path}`, 'viewer')),
  ...onBoth(`GET ${N}/stats`, 'viewer', { query: { group: 'settings' } }),
  ...['items', 'slabs', 'sizes'].map((group) => entry(`GET ${N}/stats`, 'viewer', { query: { group } })),
  entry(`GET ${N}/slabs`, 'viewer'),
  entry(`GET ${N}/memory`, 'viewer', redis),
  entry(`GET ${N}/command-stats`, 'viewer', redis),
  entry(`GET ${N}/latency-events`, 'viewer', redis),
  entry(`GET ${C}/databases`, 'viewer', redis),
  entry(`GET ${C}/earlier-flushes`, 'viewer', redis),
  ...onBoth(`GET ${C}/not-cache`, 'inspector'),
  entry(`GET ${N}/slow-log`, 'inspector', redis),

  entry(`POST ${C}/censuses`, 'inspector', { ...redis, body: {} }, job),
  ...onBoth(`GET ${C}/census`, 'viewer'),
  ...onBoth(`GET ${C}/namespace-history`, 'inspector'),

  entry(`POST ${C}/scans`, 'inspector', { ...redis, body: {} }, job),
  entry(`POST ${C}/openings`, 'inspector', { ...redis, body: {} }),
  ...['keys', 'keys.csv', 'namespaces', 'insights', 'layouts', 'frameworks', 'routing', 'misplaced'].map((path) =>
    entry(`GET scans/[job]/${path}`, 'inspector', scan),
  ),
  entry('GET scans/[job]/moves', 'inspector', (world) => ({ ...scan(world), query: { add: world.redis.address } })),
  entry(`GET ${C}/placement`, 'inspector', { ...key('text'), cluster: MEMCACHED }),
  entry(`GET ${C}/key`, 'inspector', key('text')),
  entry(`GET ${C}/key/stored-forms`, 'inspector', key('text')),
  entry(`GET ${C}/key/raw`, 'inspector', key('text')),
  entry(`GET ${C}/key/members`, 'inspector', key('hash')),
  entry(`GET ${C}/key/member`, 'inspector', member),
  entry(`GET ${C}/key/member/raw`, 'inspector', member),
  entry(`GET ${C}/export`, 'inspector', redis),
  entry(`POST ${C}/captures`, 'inspector', { ...redis, body: { seconds: 0.1 } }, job),
  entry(`GET ${C}/captures/risks`, 'inspector', redis),
  entry(`GET ${C}/captures/latest`, 'inspector', redis),
  entry(`GET ${C}/captures/latest/log`, 'inspector', redis),
  entry(`GET ${C}/key/groups`, 'inspector', ofStream()),
  entry(`GET ${C}/key/pending`, 'inspector', ofStream({ groupId: btoa('all') })),
  entry(`GET ${C}/pubsub-channels`, 'inspector', redis),
  entry(`POST ${C}/subscriptions`, 'inspector', { ...redis, body: briefly }, job),
  entry('GET subscriptions/[job]/messages', 'inspector', liveView),
  entry(
    `POST ${C}/publications`,
    'operator',
    { ...redis, body: { channel: { text: MARK.key }, message: { text: MARK.value } } },
    cache,
  ),

  entry(`PUT ${C}/key`, 'operator', { ...key('written'), body: { text: MARK.value } }, cache),
  ...['renames', 'copies'].map((path) =>
    entry(
      `POST ${C}/key/${path}`,
      'operator',
      async (world) => {
        await world.redis.client.del(`${MARK.key}:${path}`);
        return withKey('doomed', MARK.value, { ...key('doomed'), body: { to: { text: `${MARK.key}:${path}` } } })(
          world,
        );
      },
      cache,
    ),
  ),
  entry(`DELETE ${C}/key`, 'operator', withKey('doomed', MARK.value, key('doomed')), cache),
  entry(
    `POST ${C}/key/members`,
    'operator',
    async (world) => {
      await world.redis.client.hdel(`${MARK.key}:hash`, 'added');
      return {
        ...key('hash'),
        body: { op: 'add', type: 'hash', name: { text: 'added' }, value: { text: MARK.value } },
      };
    },
    cache,
  ),
  entry(`POST ${C}/deletions`, 'inspector', { ...redis, body: { match, dryRun: true } }, job),
  entry(`POST ${C}/deletions`, 'operator', withKey('doomed', MARK.value, confirmed(REDIS, { match })), {
    ...cache,
    ...job,
  }),
  entry(
    `POST ${C}/imports`,
    'inspector',
    ({ exported }) => ({ ...redis, query: { dryRun: 'true' }, body: exported }),
    job,
  ),
  entry(`POST ${C}/imports`, 'operator', ({ exported }) => ({ ...redis, query: { confirm: REDIS }, body: exported }), {
    ...cache,
    ...job,
  }),
  entry(`POST ${C}/flush`, 'operator', confirmed(REDIS, { db: 9 }), { ...cache, ...job }),
  entry(
    `POST ${C}/group-clears`,
    'operator',
    withKey('posts', '1', confirmed(REDIS, { prefix: `${MARK.key}:`, group: 'posts' })),
    cache,
  ),

  entry('GET jobs/[job]', 'viewer', ({ flush }) => ({ id: flush })),
  entry('GET jobs/[job]', 'inspector', scan),
  entry('GET jobs/[job]', 'inspector', ({ deletion }) => ({ id: deletion })),
  entry('DELETE jobs/[job]', 'inspector', scan),
  entry('DELETE jobs/[job]', 'operator', ({ flush }) => ({ id: flush })),
  entry('DELETE jobs/[job]', 'operator', ({ deletion }) => ({ id: deletion })),

  ...consoleOf(MEMCACHED, 'viewer', ['stats', 'stats settings', 'stats items']),
  ...consoleOf(MEMCACHED, 'inspector', [`get ${MARK.key}:text`]),
  ...consoleOf(MEMCACHED, 'operator', [`set ${MARK.key}:typed 0 0 ${MARK.value.length} ${MARK.value}`], cache),
  ...consoleOf(REDIS, 'viewer', ['INFO everything', 'CONFIG GET *', 'MEMORY STATS']),
  ...consoleOf(REDIS, 'inspector', ['SCAN 0', `GET ${MARK.key}:text`]),
  ...consoleOf(REDIS, 'operator', [`SET ${MARK.key}:typed ${MARK.value}`], cache),
  entry(`POST ${N}/automove`, 'operator', confirmed(MEMCACHED, { on: false }), cache),
  entry(`POST ${N}/page-moves`, 'operator', sparePage, cache),
  entry(`POST ${N}/memory-limit`, 'operator', confirmed(REDIS, { megabytes: 512 }), cache),
  entry(`POST ${N}/stats-resets`, 'operator', confirmed(REDIS), cache),
  entry(`POST ${N}/eviction-events`, 'operator', confirmed(REDIS), cache),
  entry(`POST ${N}/disconnections`, 'operator', someClient, cache),

  ...savedSettings,
  entry('POST settings/trials', 'admin', (world) => ({ body: drafts.clusters(world) })),
  entry('POST settings/channels/[id]/tests', 'admin', { id: 'ops' }),
  entry('GET deliveries', 'admin'),
  entry('GET audit', 'admin', {}, open),
  entry('GET audit.csv', 'admin', {}, open),
];

/** A page holds no data: it asks the routes. So any login may have any of these, and anyone the login page. */
export const pageTable = [
  '/',
  '/login',
  '/alerts',
  '/alerts/[id]',
  '/audit',
  '/settings',
  ...['', '/advice', '/connections', '/keys', '/memory', '/nodes/[node]', '/stats', '/tools', '/traffic'].map(
    (tab) => `/clusters/[cluster]${tab}`,
  ),
];
