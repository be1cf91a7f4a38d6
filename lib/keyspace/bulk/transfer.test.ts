import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bulkWork, memcached, redis } from './testing/bulk-work';
import { receiveUpload } from './upload';

const HEADER = '{"format":"cachescope-keys","version":1}';
const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const parsed = (file) =>
  file
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('memcached keys return to their nodes with their bytes, flags and expiry', async () => {
  const [first, second] = [await memcached(), await memcached()];
  const inSixtyDays = Math.floor(Date.now() / 1000) + 60 * 86_400;
  await first.command(`set u:flags 4294967295 ${inSixtyDays} 9\r\na\r\nEND\r\nb`);
  await first.command(`ms ${Buffer.from('u:\x92 x', 'latin1').toString('base64')} 1 b\r\nz`);
  await second.setMany([
    ['u:привет', EVERY_BYTE],
    ['u:large', 'x'.repeat(500_000)],
    ['u:empty', ''],
    ['other', 'v'],
  ]);
  const work = await bulkWork('memcached', [first, second]);
  const file = await work.export({ prefix: 'u:' });
  expect(parsed(file).at(-1)).toEqual({
    end: true,
    complete: true,
    keys: 5,
    gone: 0,
    failed: 0,
    evicted: 0,
    problems: [],
  });
  expect(parsed(file).find(({ name }) => name === 'u:привет').base64).toBe(EVERY_BYTE.toString('base64'));

  await work.delete({ prefix: 'u:' });
  expect(await work.import(file)).toMatchObject({ state: 'done', result: { written: 5 } });
  const keysOf = (text) =>
    parsed(text)
      .slice(1, -1)
      .map((key) => JSON.stringify({ ...key, expiresAt: !!key.expiresAt }))
      .sort();
  expect(keysOf(await work.export({ prefix: 'u:' }))).toEqual(keysOf(file));
  const [, flags, ttl] = /f(\d+) t(\d+)/.exec(await first.command('mg u:flags f t'));
  expect(flags).toBe('4294967295');
  expect(Math.abs(Number(ttl) - 60 * 86_400)).toBeLessThan(120);
});

test('every Redis type survives the trip to another server and database', async () => {
  const [from, to] = [await redis(), await redis()];
  const kinds = [
    [
      ['SET', 'string', EVERY_BYTE],
      ['GET', 'string'],
    ],
    [
      ['HSET', 'hash', 'f', EVERY_BYTE],
      ['HGETALL', 'hash'],
    ],
    [
      ['RPUSH', 'list', 'b', 'a', 'b'],
      ['LRANGE', 'list', 0, -1],
    ],
    [
      ['SADD', 'set', 1, 2],
      ['SMEMBERS', 'set'],
    ],
    [
      ['ZADD', 'zset', 0.1, 'a', 'inf', 'b'],
      ['ZRANGE', 'zset', 0, -1, 'WITHSCORES'],
    ],
    [
      ['XADD', 'stream', '5-1', 'f', 'v'],
      ['XRANGE', 'stream', '-', '+'],
    ],
    [
      ['XGROUP', 'CREATE', 'stream', 'readers', '0'],
      ['XINFO', 'GROUPS', 'stream'],
    ],
  ];
  for (const [write] of kinds) await from.client.call(...write);
  await from.client.expire('hash', 3600);
  const file = await (await bulkWork('redis', [from])).export();
  expect(await (await bulkWork('redis', [to])).import(file, { db: 3 })).toMatchObject({
    state: 'done',
    result: { written: 6 },
  });
  await to.client.select(3);
  for (const [, read] of kinds)
    expect(await to.client.callBuffer(...read)).toEqual(await from.client.callBuffer(...read));
  expect(await to.client.ttl('hash')).toBeGreaterThan(3500);
  expect(await to.client.ttl('list')).toBe(-1);
});

test('a preview counts each kind of line; existing keys are skipped unless overwriting is chosen', async () => {
  const server = await memcached();
  await server.set('old', 'kept');
  const work = await bulkWork('memcached', [server]);
  const file = [
    HEADER.replace('}', ',"engine":"redis"}'),
    '{"name":"old","text":"replaced"}',
    '',
    '{"name":"new","text":"v"}',
    '{"name":"late","text":"v","expiresAt":1000000000000}',
    '{"name":"cut","text":"secret',
    '{"name":"a","base64":"!!"}',
    '{"name":"b","text":"v","expires":5}',
    '{"name":"c","text":"v","expiresAt":1900000000}',
    `{"name":"${'k'.repeat(251)}","text":"v"}`,
    '{"name":"h","type":"hash","base64":"AAAA"}',
    '{"end":true,"keys":9,"complete":true}',
  ].join('\n');
  const preview = await work.import(file, { dryRun: 'true', confirm: undefined });
  expect(preview).toMatchObject({
    state: 'done',
    result: { new: 1, existing: 1, expired: 1, bad: 6, incomplete: null },
  });
  expect(preview.result.badLines.map(({ line }) => line)).toEqual([6, 7, 8, 9, 10, 11]);
  expect(JSON.stringify(preview)).not.toContain('secret');
  await expect(work.import(file, { confirm: undefined })).rejects.toMatchObject({ code: 'not-confirmed' });
  expect(await server.get('new')).toBeNull();

  expect(await work.import(file)).toMatchObject({ state: 'failed', result: { written: 1, skipped: 1, bad: 6 } });
  expect([await server.get('old'), await server.get('new'), await server.get('late')]).toEqual(['kept', 'v', null]);
  await work.import(file, { existing: 'overwrite' });
  expect(await server.get('old')).toBe('replaced');
});

test('a file that is cut, newer, foreign, empty or too large is named as such', async () => {
  const server = await memcached();
  const work = await bulkWork('memcached', [server]);
  const cut = await work.import(`${HEADER}\n{"name":"a","text":"v"}\n`);
  expect([cut.state, cut.error.message]).toEqual(['failed', expect.stringContaining('cut short')]);
  const thinned = await work.import(`${HEADER}\n{"end":true,"keys":2,"complete":true}`);
  expect(thinned.result.incomplete).toContain('wrote 2 keys');
  await expect(work.import(HEADER.replace('1', '2'))).rejects.toThrow('format version 2');
  await expect(work.import('name,node\n')).rejects.toThrow('not a Cachescope export');
  await expect(work.import('\n')).rejects.toThrow('empty');
  const request = new Request('http://localhost', { method: 'POST', body: 'x'.repeat(11) });
  await expect(receiveUpload(request, server.dir, 10)).rejects.toMatchObject({ code: 'too-large' });
  expect(readdirSync(server.dir).filter((name) => name.startsWith('upload'))).toEqual([]);
});

test('in a pool, a key from other servers needs a chosen node', async () => {
  const servers = [await memcached(), await memcached()];
  const work = await bulkWork('memcached', servers);
  const file = `${HEADER}\n{"name":"a","node":"elsewhere","text":"v"}`;
  expect((await work.import(file)).result).toMatchObject({ written: 0, unplaced: 1 });
  await work.import(file, { node: work.cluster.nodes.find(({ address }) => address === servers[1].address).id });
  expect([await servers[0].get('a'), await servers[1].get('a')]).toEqual([null, 'v']);
});

test('a preview counts the copies that a routing scheme would move', async () => {
  const servers = [await memcached(), await memcached()];
  for (const server of servers) await server.setMany([['twice', server.address]]);
  const routed = await bulkWork('memcached', servers, { routing: 'libketama' });
  const file = await routed.export();
  expect((await routed.import(file, { dryRun: 'true' })).result.moved).toBe(1);
  const plain = await bulkWork('memcached', servers);
  expect((await plain.import(file, { dryRun: 'true' })).result.moved).toBe(0);
});

test('a stalled reader holds no dump, and a node lost meanwhile shows in the closing line', async () => {
  const server = await memcached();
  await server.fill('u:', 20_000);
  const work = await bulkWork('memcached', [server]);
  const parts = await work.startExport();
  let file = (await parts.next()).value + (await parts.next()).value;
  expect((await work.delete({ prefix: 'u:' }, { dryRun: true })).result.matched).toBe(20_000);
  await server.kill();
  for await (const part of parts) file += part;
  const closing = parsed(file).at(-1);
  expect([closing.complete, closing.keys, closing.keys + closing.failed]).toEqual([
    false,
    parsed(file).length - 2,
    20_000,
  ]);
});

test('a key in its last second is never exported as permanent', async () => {
  const server = await memcached();
  const work = await bulkWork('memcached', [server]);
  await server.set('brief', 'v', 2);
  const parts = await work.startExport();
  await expect.poll(() => server.command('mg brief t'), { timeout: 20_000 }).not.toMatch(/ t[12]\r/);
  let file = '';
  for await (const part of parts) file += part;
  expect(parsed(file).filter(({ expiresAt }) => expiresAt === null)).toEqual([]);
});
