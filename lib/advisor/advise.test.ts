import { expect, test } from 'vitest';
import { unknownMetrics } from '@/lib/model/metrics';
import { advise } from './advise';
import { gainAtTwice } from './evicting-answer';
import { recentOf } from './recent';
import { MB, nodeFacts } from './testing/facts';

const adviceOn = (engine, ...nodes) =>
  advise(
    engine,
    nodes.map((changes, at) => nodeFacts(engine, { id: `n${at}`, ...changes })),
  );
const brief = ({ findings }) =>
  findings.map(({ id, severity, fixes }) => `${id} ${severity} ${fixes[0]?.text ?? ''}`.trim());
const evicting = (cause, recentlyUsed, victimIdleSec, recent = {}) => ({
  recent: { evictionsPerSec: 50, ...recent },
  facts: {
    evicting: { summary: 'evicts.', recentlyUsed, diagnosis: { cause, advice: '', evidence: { victimIdleSec } } },
  },
});
const fragmented = { used_memory: `${200 * MB}`, used_memory_rss: `${400 * MB}` };
const noLimit = (used) => ({ stats: { maxmemory: '0', used_memory: `${used * MB}` }, metrics: { limitBytes: null } });
const volatile = (memoryRatio, expiring) => ({
  stats: { maxmemory_policy: 'volatile-lru' },
  metrics: { memoryRatio },
  facts: { databases: { value: [{ db: 0, keys: 100, expiring }] } },
});
const lru = 'CONFIG SET maxmemory-policy allkeys-lru';

test.each([
  ['memcached', {}, []],
  ['redis', {}, []],
  ['memcached', { recent: { hitsPerSec: 900, missesPerSec: 100 } }, []],
  ['memcached', { recent: { hitsPerSec: 899, missesPerSec: 101 } }, ['hit-ratio warning']],
  ['memcached', evicting('capacity', true, 3), ['evictions warning']],
  ['memcached', evicting('capacity', false, 9000), []],
  ['memcached', { settings: { slab_automove: '0' } }, ['automove warning slabs automove 1']],
  ['memcached', { settings: { slab_reassign: 'no' } }, ['automove warning -o slab_reassign,slab_automove=1']],
  ['memcached', { stats: { store_too_large: '9' } }, ['too-large warning -I 2m']],
  ['memcached', { stats: { store_too_large: '9' }, metrics: { limitBytes: 3 * MB } }, ['too-large warning']],
  ['memcached', { stats: { store_too_large: '1', cmd_set: '99999' } }, ['too-large info -I 2m']],
  ['memcached', { settings: { udpport: '11211' } }, ['udp warning -U 0']],
  ['memcached', { recent: { newConnectionsPerSec: 50 } }, ["connection-churn warning new Memcached('pool')"]],
  ['memcached', { recent: { newConnectionsPerSec: 50, opsPerSec: 50_000 } }, []],
  ['memcached', { recent: { peakConnections: 900 } }, ['connection-headroom warning -c 2048']],
  ['memcached', { recent: { refusedConnectionsPerSec: 1 } }, ['connection-headroom critical -c 2048']],
  ['redis', { recent: { peakConnections: 900 } }, ['connection-headroom warning CONFIG SET maxclients 2048']],
  ['redis', noLimit(1), ['no-limit info CONFIG SET maxmemory 256mb']],
  ['redis', noLimit(4096), ['no-limit warning CONFIG SET maxmemory 6144mb']],
  ['redis', { stats: { maxmemory_policy: 'noeviction' } }, [`noeviction warning ${lru}`]],
  ['redis', { stats: { maxmemory_policy: 'noeviction' }, facts: { role: 'replica' } }, []],
  ['redis', { stats: { maxmemory_policy: 'volatile-lru' } }, [`few-ttls warning ${lru}`]],
  [
    'redis',
    { stats: { ...fragmented, allocator_frag_bytes: `${190 * MB}` } },
    ['fragmentation warning CONFIG SET activedefrag yes'],
  ],
  ['redis', { stats: { ...fragmented, allocator_frag_bytes: '9' } }, ['fragmentation warning MEMORY PURGE']],
  ['redis', { stats: { ...fragmented, mem_allocator: 'libc' } }, ['fragmentation warning']],
])('%s with %j', (engine, changes, expected) => {
  const advice = adviceOn(engine, changes);
  expect(brief(advice)).toEqual(expected);
  expect(advice.skipped).toEqual([]);
});

test.each([
  ['memcached', { inter: 'NULL' }, {}, 'warning'],
  ['memcached', { inter: '127.0.0.1,0.0.0.0:11212' }, {}, 'warning'],
  ['memcached', { inter: '203.0.113.5' }, {}, 'critical'],
  ['memcached', { inter: '[2001:db8::1]:11211' }, {}, 'critical'],
  ['memcached', { inter: '10.1.2.3:11211,::1,localhost' }, {}, 'passed'],
  ['memcached', { inter: 'NULL', auth_enabled_sasl: 'yes' }, {}, 'passed'],
  ['memcached', { inter: 'NULL', domain_socket: '/run/m.sock' }, {}, 'passed'],
  ['memcached', { inter: 'NULL', ssl_enabled: 'yes', ssl_verify_mode: '3' }, {}, 'passed'],
  ['memcached', { inter: 'notls:0.0.0.0:1', ssl_enabled: 'yes', ssl_verify_mode: '3' }, {}, 'warning'],
  ['memcached', { inter: 'cache.example.com' }, {}, 'skipped'],
  ['redis', { bind: '* -::*' }, {}, 'warning'],
  ['redis', { bind: '* -::*', 'protected-mode': 'yes' }, {}, 'passed'],
  ['redis', { bind: '0.0.0.0', 'protected-mode': 'yes' }, { version: '6.2.1' }, 'warning'],
  ['redis', { bind: '', 'protected-mode': 'yes' }, { version: '6.2.1' }, 'passed'],
  ['redis', { bind: '*', requirepass: '********' }, {}, 'passed'],
  ['redis', { bind: '*', port: '0' }, {}, 'passed'],
  ['redis', { bind: '*' }, { facts: { login: 'ops' } }, 'skipped'],
])('the bind of %s with %j %j is %s', (engine, settings, more, expected) => {
  const { findings, skipped } = adviceOn(engine, { settings, ...more });
  expect(findings[0]?.severity ?? (skipped.length ? 'skipped' : 'passed')).toBe(expected);
});

test.each([
  [{}, []],
  [{ recent: { opsPerSec: 3000 } }, ['uneven-load warning']],
  [{ metrics: { items: 9000 } }, ['uneven-items warning']],
  [{ metrics: { limitBytes: 32 * MB } }, ['uneven-limits info -m 64']],
  [{ version: '7.0.9' }, ['mixed-versions info']],
])('one node of three with %j', (changes, expected) => {
  const advice = adviceOn('memcached', {}, changes, {});
  expect(brief(advice)).toEqual(expected);
  for (const { evidence } of advice.findings) expect(evidence[0].nodes).toEqual([{ id: 'n1', address: 'n1:1' }]);
});

test('findings are ranked, and merged across nodes', () => {
  const off = { settings: { slab_automove: '0' } };
  const { findings } = adviceOn(
    'memcached',
    off,
    { ...off, recent: { missesPerSec: 950 } },
    { settings: { slab_reassign: 'no', inter: '203.0.113.5' } },
  );
  expect(findings.map(({ id }) => id)).toEqual(['open-bind', 'hit-ratio', 'automove']);
  expect(findings[2].evidence.map(({ nodes }) => nodes.length)).toEqual([2, 1]);
  expect(findings[2].fixes.map(({ purpose }) => purpose)).toEqual([
    'Turn it on now (n0:1, n1:1)',
    'Start memcached with',
  ]);
});

test('what is unknown is listed with its reason, and does not pass', () => {
  const quiet = { hitsPerSec: 0, missesPerSec: 0.01 };
  const { skipped, passed } = adviceOn('redis', { recent: quiet, facts: { settings: { missing: 'No CONFIG.' } } });
  expect(skipped).toEqual([
    { check: 'Hit ratio', reason: 'Fewer than 100 recent reads.', nodes: ['n0:1'] },
    { check: 'Public bind without a login', reason: 'No CONFIG.', nodes: ['n0:1'] },
  ]);
  expect(passed).not.toContain('Hit ratio');
});

test.each([
  [{}, 'no', /^No$/],
  [{ facts: { poll: { missing: 'Down.' } } }, 'unknown', /Not known/],
  [{ recent: { evictionsPerSec: null } }, 'unknown', /Not known/],
  [{ recent: { refusedWritesPerSec: 1, refusedForMemoryPerSec: 1 } }, 'yes', /refused/],
  [{ recent: { refusedWritesPerSec: 1, refusedForMemoryPerSec: 0 } }, 'no', /^No$/],
  [volatile(0.98, 0), 'yes', /soon/],
  [volatile(0.98, 5), 'yes', /soon/],
  [volatile(0.98, 60), 'no', /^No$/],
  [volatile(0.5, 0), 'no', /^No$/],
  [volatile(0.98, null), 'unknown', /Not known/],
  [{ settings: { evictions: 'off' }, metrics: { memoryRatio: 0.95 } }, 'yes', /soon/],
  [evicting('capacity', true, 3), 'yes', /in use/],
  [evicting('capacity', false, 300, { missesPerSec: 500 }), 'yes', /Probably:/],
  [evicting('capacity', false, 300), 'maybe', /Perhaps:/],
  [evicting('capacity', false, 9000), 'maybe', /Probably not/],
  [evicting('slab-imbalance', true, 3), 'maybe', /Not yet/],
  [evicting('unread-writes', false, 3), 'maybe', /never read/],
])('more memory, beside a healthy node, with %j: %s', (changes, answer, headline) => {
  expect(adviceOn('memcached', {}, changes).memory).toMatchObject({
    answer,
    headline: expect.stringMatching(headline),
  });
});

test.each([
  ['capacity', 'routine', 0.001, null, 'no', /evictions are routine/],
  ['capacity', 'routine', null, null, 'maybe', /^Probably not/],
  ['capacity', 'routine', 0.001, 0.002, 'no', /about 0.2 points/],
  ['capacity', 'routine', null, 0.05, 'maybe', /^Not urgently/],
  ['capacity', 'costly', 0.05, null, 'yes', /cost hits/],
  ['capacity', 'recent', 0.2, 0.08, 'yes', /twice the memory would add about 8 points/],
  ['capacity', 'recent', 0, 0, 'maybe', /^Probably not: twice/],
  ['client-buffers', 'client-buffers', 0.2, 0.08, 'maybe', /client buffers/],
  ['no-expiry', 'recent', 0.2, 0.08, 'maybe', /without a TTL/],
])(
  'more memory for %s, judged %s at a cost of %s and a gain of %s',
  (cause, kind, hitRatioCost, gain, answer, headline) => {
    const changes = evicting(cause, false, 900);
    changes.facts.evicting.diagnosis.verdict = { kind, hitRatioCost, reason: 'Judged.' };
    const { memory } = advise('redis', [nodeFacts('redis'), nodeFacts('redis', { id: 'b', ...changes })], gain);
    expect(memory).toMatchObject({ answer, headline: expect.stringMatching(headline) });
  },
);

test.each([
  [{ hitRatioCost: 0.04 }, {}],
  [{ hitRatioCost: null }, { leastCost: 0.04 }],
])('evictions that cost hits are a finding as well as the answer (%#)', (cost, evidence) => {
  const changes = evicting('capacity', false, 98);
  const { diagnosis } = changes.facts.evicting;
  Object.assign(diagnosis, { verdict: { kind: 'recent', ...cost }, evidence });
  const advice = adviceOn('redis', changes);
  expect([advice.memory.headline, brief(advice)]).toEqual(['Yes: evictions cost hits', ['evictions warning']]);
});

test('the gain is read at twice the limit, and only there', () => {
  const curve = (...sizes) => ({
    limitBytes: 2,
    points: sizes.map((limitBytes) => ({ limitBytes, hitRatio: limitBytes / 8 })),
  });
  expect([gainAtTwice(curve(1, 2, 4, 8)), gainAtTwice(curve(1, 2, 3))]).toEqual([0.25, null]);
});

test('a gap is left out of recent rates', () => {
  const gap = { ...unknownMetrics, time: 0 };
  const point = (opsPerSec) => ({ ...gap, opsPerSec, connections: opsPerSec });
  expect(recentOf({ points: [gap], stepMs: 2000 })).toBeNull();
  expect(recentOf({ points: [point(10), gap, point(30)], stepMs: 2000 })).toMatchObject({
    seconds: 4,
    opsPerSec: 20,
    evictionsPerSec: null,
    peakConnections: 30,
  });
});

test('memory lost to rounding is not free', () => {
  const slab = { chunkBytes: 1024, chunksPerPage: 1024, usedChunks: 18_432, usedBytes: 16 * MB, roundingBytes: 2 * MB };
  expect(adviceOn('memcached', { facts: { slabs: { value: [slab] } } }).memory.freeBytes).toBe(46 * MB);
});
