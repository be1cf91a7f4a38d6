import { expect, test } from 'vitest';
import { LOG_LENGTH } from '@/lib/model/capture';
import { MAX_KEYS } from './key-table';
import { OperationLog } from './operation-log';
import { TrafficTally } from './traffic-tally';

function tallying() {
  const log = new OperationLog();
  const tally = new TrafficTally(log);
  const record = (kind, key, more = {}) => {
    const source = Buffer.from(key);
    const event = { time: 0, kind, command: kind, ok: true, bytes: 10, ttlSec: null, slab: null, client: 'a' };
    tally.record('node', { ...event, source, start: 0, end: source.length, ...more });
  };
  return { log, tally, record };
}

test('among too many keys it finds the hot ones, estimates the rest and stays bounded', () => {
  const { log, tally, record } = tallying();
  for (let index = 0; index < 80_000; index++) {
    record(index % 4 ? 'read' : 'write', `cold:${index}`);
    if (index % 100 === 0) record('read', 'hot:1');
  }
  const summary = tally.summary(true);
  expect(summary.sampleRate).toBeLessThan(1);
  expect(summary.hotKeys[0]).toMatchObject({ name: 'hot:1', reads: 800 });
  expect(summary.namespaces[0]).toMatchObject({ namespace: 'cold:', hits: 60_000, writes: 20_000 });
  expect(summary.keys / 80_000).toBeCloseTo(1, 1);
  expect(summary.neverRead.count / 20_000).toBeCloseTo(1, 1);
  expect(tally.keys.all().length).toBeLessThanOrEqual(MAX_KEYS);
  expect(log.page({ offset: 0, limit: 1 }).kept).toBe(LOG_LENGTH);
});

test.each([
  ['three clients at once', ['a', 'b', 'c'], 10, [3]],
  ['three clients far apart', ['a', 'b', 'c'], 5000, []],
  ['one client thrice', ['a', 'a', 'a'], 10, []],
])('a stampede is many clients together: %s', (_, clients, apartMs, expected) => {
  const { tally, record } = tallying();
  for (const [at, client] of clients.entries()) {
    record('read', 'page:1', { client, ok: false, time: at * apartMs });
    record('write', 'page:1', { client, time: at * apartMs });
  }
  expect(tally.summary(true).stampedes.map((stampede) => stampede.clients)).toEqual(expected);
});

test('bytes are unknown, not 0, where a server logs no sizes', () => {
  const { tally, record } = tallying();
  record('read', 'user:1', { ok: false, bytes: null });
  expect(tally.summary(true)).toMatchObject({ hotKeys: [{ bytes: 0 }], namespaces: [{ bytes: 0 }] });
  record('write', 'user:1', { bytes: null });
  expect(tally.summary(true)).toMatchObject({ hotKeys: [{ bytes: null }], namespaces: [{ bytes: null }] });
});
