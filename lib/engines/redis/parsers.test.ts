import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Connection } from '@/lib/model/connections';
import { MemoryBreakdown } from '@/lib/model/memory';
import { parseClientList } from './clients';
import { databasesOf, parseInfo, readingOf } from './info';
import { COLLECTIONS, MemberPreview } from './keys/members';
import { scanPageOf } from './keys/scan';
import { memoryOf } from './memory';

const check = (...property) => fc.assert(fc.property(...property), { seed: 6379, numRuns: 200 });
const infoOf = (stats) =>
  parseInfo(
    Object.entries(stats)
      .map(([name, value]) => `${name}:${value}\r\n`)
      .join(''),
  );

test('INFO gives back each name and the whole of its value', () => {
  check(fc.dictionary(fc.stringMatching(/^\w+$/), fc.string()), (stats) => {
    expect(Object.entries(infoOf(stats).stats)).toEqual(Object.entries(stats));
  });
});

test('a figure is a number or unknown, whatever the server sends', () => {
  const names = fc.constantFrom('keyspace_hits', 'keyspace_misses', 'maxmemory', 'used_memory', 'db0', 'cmdstat_set');
  check(fc.dictionary(names, fc.oneof(fc.string(), fc.integer(), fc.constant('9'.repeat(400)))), (stats) => {
    const { counters, gauges } = readingOf(infoOf(stats));
    for (const figure of Object.values({ ...counters, ...gauges })) {
      expect(figure === null || (Number.isFinite(figure) && figure >= 0)).toBe(true);
    }
  });
});

test('a missing section is unknown, and an empty one is zero', () => {
  expect(readingOf(parseInfo('maxmemory:0\r\n'))).toMatchObject({
    counters: { sets: null, gets: null },
    refusals: null,
    gauges: { items: null, limitBytes: null },
  });
  expect(readingOf(parseInfo('# Commandstats\r\n# Errorstats\r\n# Keyspace\r\n'))).toMatchObject({
    counters: { sets: 0 },
    refusals: { memory: { errors: 0 } },
    gauges: { items: 0 },
  });
});

test.each([
  [{ aof_enabled: 1, aof_last_write_status: 'err', aof_last_bgrewrite_status: 'ok' }, ['append']],
  [{ aof_enabled: 1, aof_last_write_status: 'ok', aof_last_bgrewrite_status: 'err' }, ['rewrite']],
  [{ aof_enabled: 0, aof_last_write_status: 'err', rdb_last_bgsave_status: 'ok' }, []],
  [{}, undefined],
])('the failed saves of %j are %j', (stats, failed) => {
  expect(readingOf(infoOf(stats)).failedSaves).toEqual(failed);
});

test('keyspace fields are read by name, in any order', () => {
  const fields = ['keys=5', 'expires=1', 'avg_ttl=9000', 'cached_keys=7', 'hits=1', 'hit_ratio=33.33'];
  check(fc.shuffledSubarray(fields, { minLength: fields.length }), (order) => {
    expect(databasesOf(infoOf({ db12: order.join() }))).toEqual([{ db: 12, keys: 5, expiring: 1, averageTtlSec: 9 }]);
  });
  expect(databasesOf(infoOf({ db0: 'keys=5,expires=0,avg_ttl=-1' }))).toMatchObject([{ keys: 5, averageTtlSec: null }]);
});

test('memory parts add up even when the figures disagree', () => {
  const names = ['used_memory', 'used_memory_overhead', 'used_memory_startup', 'mem_clients_normal', 'mem_aof_buffer'];
  const figures = fc.record(Object.fromEntries(names.map((name) => [name, fc.nat()])), {
    requiredKeys: ['used_memory'],
  });
  check(figures, (stats) => {
    const { parts } = MemoryBreakdown.parse(memoryOf(infoOf(stats)));
    expect(parts.reduce((sum, part) => sum + part.bytes, 0)).toBe(stats.used_memory);
    expect(parts.every((part) => part.bytes > 0)).toBe(true);
  });
});

test('a client list keeps any name, and survives any text', () => {
  const hosts = fc.constantFrom(['10.0.0.1:5', '10.0.0.1'], ['[::1]:5', '::1'], ['/run/r.sock:0', '/run/r.sock']);
  check(fc.stringMatching(/^[!-~]+$/), hosts, fc.string(), (name, [address, host], noise) => {
    const line = `id=7 addr=${address} name=${name} age=9 idle=3 flags=b cmd=client|list user=app\n`;
    expect(parseClientList(line, name)).toMatchObject([
      { id: '7', host, name, state: 'blocked', idleSec: 3, ageSec: 9, lastCommand: 'client list', own: true },
    ]);
    Connection.array().parse(parseClientList(`id=1 addr=a ${noise}\n${noise}`, name));
  });
});

test('a cursor keeps every digit', () => {
  expect(scanPageOf([Buffer.from('9286422431637966426'), []], 'a').cursor).toBe('9286422431637966426');
});

test('a preview is valid JSON within its limit, and whole when it says so', () => {
  const texts = fc.array(fc.string({ unit: 'binary' }));
  check(texts, fc.integer({ min: 2, max: 300 }), (items, maxBytes) => {
    const preview = new MemberPreview('[]', maxBytes, true);
    const reply = items.map((item) => Buffer.from(item));
    const whole = COLLECTIONS.list.page(reply, '0', 100, 'a').members.every((member) => preview.add(member));
    expect(preview.data().length).toBeLessThanOrEqual(maxBytes);
    const shown = JSON.parse(preview.data().toString());
    expect(whole).toBe(Buffer.byteLength(JSON.stringify(items)) <= maxBytes);
    if (whole) expect(shown).toEqual(items);
  });
});
