import { expect, test } from 'vitest';
import { keyPositionsOf } from './capture/key-positions';
import { specsOf } from './command-table';
import { redisForTest } from './testing/redis-subject';
import { commandListOf } from './tools/console-list';

const wire = (one) => (Array.isArray(one) ? one.map(wire) : typeof one === 'string' ? Buffer.from(one) : one);
const tableOf = (...entries) => wire(entries).flatMap(specsOf);
const verdictOn = (table, name) => {
  const { offered, refused } = commandListOf(table);
  return offered.find((one) => one.name === name)?.needs ?? refused.find(({ names }) => names === name)?.why;
};

test('a capture has the keys of commands that only the server knows, and no password', async () => {
  const { node, redis } = await redisForTest();
  const [seen, stopping, ready] = [[], new AbortController(), []];
  const started = new Promise((resolve) => ready.push(resolve));
  const capture = node.captureTraffic(
    { signal: stopping.signal, onReady: ready[0] },
    ({ command, kind, source, start, end }) => seen.push(`${command} ${kind} ${source.subarray(start, end)}`),
  );
  await started;
  const lines = [
    'XGROUP CREATE x g $ MKSTREAM',
    'XSETID x 5-5',
    'XINFO GROUPS x',
    'SPUBLISH channel a',
    'MIGRATE 127.0.0.1 0 none 0 1 AUTH secret',
  ];
  for (const line of lines) await redis.call(...line.split(' '));
  stopping.abort();
  await capture;
  expect(seen).toEqual(['xgroup other x', 'xsetid write x', 'xinfo other x']);
});

test("seven fields, as Redis 6 gives, are enough, and a container's subcommands are taken on trust", () => {
  const table = tableOf(
    ['hstrlen', 3, ['readonly', 'fast'], 1, 1, 1, ['@read', '@hash', '@fast']],
    ['xinfo', -2, ['readonly', 'random'], 2, 2, 1, ['@read', '@stream', '@slow']],
    ['stralgo', -2, ['readonly', 'movablekeys'], 0, 0, 0, ['@read', '@string', '@slow']],
    ['throttle', -1, ['write', 'fast'], 1, 1, 1, []],
  );
  expect(['HSTRLEN', 'XINFO STREAM', 'STRALGO', 'THROTTLE', 'COPY'].map((name) => verdictOn(table, name))).toEqual([
    'inspector',
    'inspector',
    expect.stringContaining('Use redis-cli'),
    expect.stringContaining('from a module'),
    undefined,
  ]);
  expect(keyPositionsOf(table).get('throttle')).toMatchObject({ kind: 'write', first: 1, last: 1 });
});

test("a newer server's commands are judged by what it says of them", () => {
  const keySpec = (type, spec) => [
    'flags',
    ['RW', 'update'],
    'begin_search',
    ['type', 'index', 'spec', ['index', 1]],
    'find_keys',
    ['type', type, 'spec', spec],
  ];
  const oneKey = keySpec('range', ['lastkey', 0, 'keystep', 1, 'limit', 0]);
  const pairs = keySpec('keynum', ['keynumidx', 0, 'firstkey', 1, 'keystep', 2]);
  const table = tableOf(
    ['hsetex', -6, ['write', 'denyoom', 'fast'], 1, 1, 1, ['@write', '@hash', '@fast'], [], [oneKey], []],
    ['slowpairs', -4, ['write', 'movablekeys'], 0, 0, 0, ['@write', '@string', '@slow'], [], [pairs], []],
  );
  expect([verdictOn(table, 'HSETEX'), verdictOn(table, 'SLOWPAIRS')]).toEqual([
    'operator',
    expect.stringContaining('slow'),
  ]);
  expect(keyPositionsOf(table).get('slowpairs')).toMatchObject({ kind: 'write', last: 0, countAt: 1, step: 2 });
});
