import { expect, test } from 'vitest';
import { Rule } from '@/lib/config/rule-settings';
import { Diagnosis } from '@/lib/model/diagnosis';
import { fillDisk } from '@/lib/store/testing/stores';
import { explain } from './channels/wording';
import { alertsUnderTest, node } from './testing/alerts-under-test';
import { asSeenBy, visibleAlert } from './visible-alert';

const evicting = [node({ evictionsPerSec: 1200 })];
const calm = [node({ evictionsPerSec: 0 })];
const down = [node({}, { status: 'down', metrics: null })];
const quick = { id: 'evictions', metric: 'evictionsPerSec', above: 1, for: '2s' };
const diagnosis = Diagnosis.parse({
  cause: 'capacity',
  advice: 'Add memory.',
  victims: [{ namespace: 'render:', share: 1 }],
});

test.each([
  ['evictions', evicting[0], 'web / a:11211 evicts 1.2k items/s.'],
  ['node-down', down[0], 'web / a:11211 is down.'],
  ['low-hit-ratio', node({ hitRatio: 0.2, getsPerSec: 50 }), 'only 20.0% of its 50/s reads'],
  [
    'connections-near-limit',
    node({ connectionRatio: 0.95, connections: 950 }),
    '950 connections open, 95.0% of its limit',
  ],
  ['connections-refused', node({ refusedConnectionsPerSec: 3 }), 'refuses 3 connections/s'],
  [
    'writes-refused',
    node({ refusedWritesPerSec: 3 }, { refusedFor: ['memory'] }),
    'refuses 3 writes/s for lack of memory',
  ],
  ['save-failed', node({ saveFailed: 1 }, { failedSaves: ['snapshot'] }), 'Its last snapshot failed'],
  ['replication-broken', node({ replicationBroken: 1 }, { role: 'replica' }), 'lost the link to its primary'],
  ['replication-lag', node({ replicationLagSec: 45 }, { role: 'replica' }), 'its primary 45 s ago'],
  ['slots-unserved', node({ unservedSlots: 5461 }), '5,461 hash slots'],
])('the built-in rule %s fires, once', (rule, troubled, words) => {
  const { run, alerts } = alertsUnderTest();
  expect(run(700, [troubled ?? node()])).toEqual(['fired']);
  expect(alerts.list()).toMatchObject([{ rule, summary: expect.stringContaining(words) }]);
});

test.each([
  ['a full cache', node({ memoryRatio: 1, evictionsPerSec: 0.5, hitRatio: 0.95, getsPerSec: 100 })],
  ['a few misses', node({ hitRatio: 0, getsPerSec: 2 })],
  ['an idle replica', node({ replicationLagSec: 10, replicationBroken: 0 }, { role: 'replica' })],
  ['a server that was young when first seen', node({ uptimeSec: 1 })],
  ['one reading that is shown again and again', node({ evictionsPerSec: 50 }, { sampledAt: 1 })],
])('%s fires nothing', (_, healthy) => expect(alertsUnderTest().run(700, [healthy])).toEqual([]));

test('a restart of a node is told, and resolves by itself', () => {
  const bed = alertsUnderTest();
  expect(bed.run(4, [node({}, { restartedAt: bed.time })])).toEqual(['fired']);
  bed.restart();
  expect(bed.run(40, [node()])).toEqual([]);
  expect(bed.run(40, [node()])).toEqual(['resolved']);
});

test('a cluster whose nodes cannot be found fires as a whole', () => {
  const { run, alerts } = alertsUnderTest();
  expect(run(40, [], { gap: 'No Sentinel answers.' })).toEqual(['fired']);
  expect(alerts.list()).toMatchObject([{ node: '', summary: 'web: not all nodes can be found. No Sentinel answers.' }]);
  expect(run(60, [], { discovered: false })).toEqual([]);
  expect(run(40, calm)).toEqual(['resolved']);
});

test('a promoted replica ends its replication alert', () => {
  const { run } = alertsUnderTest();
  expect(run(40, [node({ replicationBroken: 1 }, { role: 'replica' })])).toEqual(['fired']);
  expect(run(40, [node()])).toEqual(['resolved']);
});

test('only the built-in rule turns critical, which undoes an acknowledgement; the diagnosis outlasts the alert', () => {
  let recentlyUsed = false;
  const bed = alertsUnderTest([{ ...quick, id: 'mine' }], () => ({ diagnosis, summary: 'evicts much.', recentlyUsed }));
  expect(bed.run(70, evicting)).toEqual(['fired', 'fired']);
  bed.alerts.acknowledge(bed.firstId(), 'ops', bed.time + 1);
  recentlyUsed = true;
  expect(bed.run(10, evicting)).toEqual(['acknowledged', 'escalated']);
  recentlyUsed = false;
  expect([...bed.run(10, evicting), ...bed.run(40, calm)]).toEqual(['resolved', 'resolved']);
  expect(bed.alerts.list()).toMatchObject([
    { rule: 'evictions', severity: 'critical', acknowledged: null, diagnosis, summary: 'web / a:11211 evicts much.' },
    { rule: 'mine', severity: 'warning', diagnosis },
  ]);
});

test('the first message waits for a diagnosis that is being gathered, and is sent even if the evictions stop', () => {
  let gathering = true;
  const bed = alertsUnderTest([quick], () => ({ diagnosis, summary: '', recentlyUsed: false, gathering }));
  expect([...bed.run(6, evicting), ...bed.run(20, calm)]).toEqual([]);
  gathering = false;
  expect(bed.run(2, calm)).toEqual(['fired']);
  expect(bed.alerts.list()).toMatchObject([{ diagnosis }]);
  expect(bed.run(40, calm)).toEqual(['resolved']);
});

test('a restart neither fires again nor resolves, even before the node is found', () => {
  const bed = alertsUnderTest([quick]);
  expect(bed.run(6, evicting)).toEqual(['fired']);
  bed.restart();
  expect(bed.run(100, [], { discovered: false })).toEqual([]);
  expect(bed.run(100, [node({}, { status: 'pending', metrics: null })])).toEqual([]);
  bed.alerts.evaluate(bed.time, [], false);
  expect(bed.run(100, evicting)).toEqual([]);
  expect(bed.run(10, calm)).toEqual(['resolved']);
  bed.restart();
  expect(bed.alerts.list()).toMatchObject([{ state: 'resolved' }]);
});

test('an alert ends with its node or its rule, and says so', () => {
  const { run, alerts, rules } = alertsUnderTest();
  expect([...run(70, evicting), ...run(2, []), ...run(70, evicting)]).toEqual(['fired', 'resolved', 'fired']);
  rules.replace('evictions', Rule.parse({ id: 'evictions', enabled: false }));
  expect(run(100, evicting)).toEqual(['resolved']);
  expect(alerts.list().map(({ summary }) => summary.split('/s. ')[1])).toEqual([
    'The rule no longer applies.',
    'It is no longer watched.',
  ]);
});

test('a rule keeps to its clusters, and hands on its channels', () => {
  const { run, alerts } = alertsUnderTest([{ ...quick, clusters: ['jobs'], channels: ['ops'] }]);
  expect(run(10, evicting)).toEqual([]);
  expect(run(10, evicting, { id: 'jobs' })).toEqual(['fired']);
  expect(alerts.list()).toMatchObject([{ cluster: 'jobs', channels: ['ops'] }]);
});

test('it repeats until acknowledged, and a restart keeps the pace', () => {
  const bed = alertsUnderTest([{ ...quick, repeat: '1m' }]);
  expect(bed.run(70, evicting)).toEqual(['fired', 'repeated']);
  bed.restart();
  expect(bed.run(50, evicting)).toEqual([]);
  expect(bed.run(10, evicting)).toEqual(['repeated']);
  bed.alerts.acknowledge(bed.firstId(), 'ops', bed.time + 1);
  bed.restart();
  expect(bed.run(200, evicting)).toEqual(['acknowledged']);
});

test('a silence holds back all but the resolution of what was told, and covers later alerts', () => {
  const bed = alertsUnderTest([{ ...quick, repeat: '20s' }]);
  expect(bed.run(4, evicting)).toEqual(['fired']);
  bed.alerts.silence(bed.firstId(), 300_000, bed.time);
  expect([...bed.run(100, evicting), ...bed.run(10, calm)]).toEqual(['resolved']);
  bed.restart();
  expect([...bed.run(10, evicting), ...bed.run(10, calm), ...bed.run(100, evicting)]).toEqual([]);
  bed.restart();
  expect(bed.run(72, evicting)).toEqual(['fired']);
});

test('ending a silence tells of the alert again', () => {
  const bed = alertsUnderTest([quick]);
  bed.run(4, evicting);
  bed.alerts.silence(bed.firstId(), 300_000, bed.time);
  expect(bed.alerts.endSilence(bed.firstId(), bed.time).silencedUntil).toBeNull();
  expect(bed.run(10, calm)).toEqual(['repeated', 'resolved']);
  expect(() => bed.alerts.acknowledge(bed.firstId(), 'ops')).toThrow('already resolved');
});

test('on a full disk 500 nodes fire in one round, and are saved once there is room', () => {
  const bed = alertsUnderTest([quick]);
  const makeRoom = fillDisk(bed.store);
  const nodes = Array.from({ length: 500 }, (_, index) => node({ evictionsPerSec: 9 }, { id: `n${index}` }));
  bed.run(2, nodes);
  bed.alerts.evaluate(bed.time + 2000, [{ id: 'web', discovered: true, gap: null, nodes }]);
  expect(bed.rounds.splice(0).map(({ length }) => length)).toEqual([500]);
  expect(bed.store.problem).toContain('Cannot store alerts');
  makeRoom();
  bed.run(62, nodes);
  bed.restart();
  expect(bed.run(4, nodes)).toEqual([]);
  expect(bed.alerts.firing()).toHaveLength(500);
});

test('a viewer sees no victims, and nobody sees the alerts of a cluster that is not theirs', () => {
  const { run, alerts, firstId } = alertsUnderTest([quick], () => ({ diagnosis, summary: '', recentlyUsed: false }));
  run(4, evicting);
  const victimsFor = (role: 'viewer' | 'inspector') =>
    asSeenBy({ name: 'ops', role, clusters: null }, alerts.get(firstId())).diagnosis?.victims;
  expect([victimsFor('viewer'), victimsFor('inspector')]).toEqual([[], diagnosis.victims]);
  const actor = { name: 'ops', role: 'admin' as const, clusters: ['jobs'] };
  expect(() => visibleAlert({ alerts, actor, params: { id: firstId() } })).toThrow('no access');
});

test('old resolved alerts are pruned', () => {
  const bed = alertsUnderTest([quick]);
  bed.run(4, evicting);
  bed.run(10, calm);
  bed.restart();
  expect(bed.alerts.list()).toHaveLength(1);
  bed.time += 401 * 86_400_000;
  bed.run(2, calm);
  bed.restart();
  expect(bed.alerts.list()).toEqual([]);
});

test('the built-in rule is quiet while evictions are routine, and a rule of the user is not', () => {
  let routine = false;
  const mine = { id: 'mine', metric: 'evictionsPerSec', above: 1, for: '0s' };
  const { run, alerts } = alertsUnderTest([mine], undefined, () => routine);
  const firing = () => alerts.firing().map(({ rule }) => rule);
  // At a start, the first polls know too little.
  run(6, evicting);
  routine = true;
  run(600, evicting);
  expect(alerts.list()).toMatchObject([{ rule: 'mine' }]);
  routine = false;
  run(70, evicting);
  expect(firing()).toEqual(['evictions', 'mine']);
  routine = true;
  expect([run(40, evicting), firing()]).toEqual([['resolved'], ['mine']]);
  expect(alerts.list()[1].summary).toMatch(/have become routine\.$/);
});

test('a rule that replaces the built-in one fires on routine evictions', () => {
  const { run } = alertsUnderTest([{ id: 'evictions', metric: 'evictionsPerSec', above: 1 }], undefined, () => true);
  expect(run(70, evicting)).toEqual(['fired']);
});

test('what grew and what never expires reach the channels, and no viewer', () => {
  const sizes = {
    growth: [{ namespace: 'preview:', bytes: 2 ** 30 }],
    neverExpiring: [{ namespace: 'log:', bytes: 2 ** 20 }],
  };
  const { run, alerts, firstId } = alertsUnderTest([quick], () => ({
    diagnosis: { ...diagnosis, ...sizes },
    summary: '',
    recentlyUsed: false,
  }));
  run(4, evicting);
  const alert = alerts.get(firstId());
  expect(explain(alert)).toContain('Without a TTL (estimated): log: 1 MB. Grew (estimated): preview: +1 GB.');
  expect(JSON.stringify(asSeenBy({ name: 'ops', role: 'viewer', clusters: null }, alert))).not.toMatch(/preview:|log:/);
});
