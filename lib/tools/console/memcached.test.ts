import { expect, test } from 'vitest';
import { realNode, scriptedNode } from '@/lib/engines/memcached/testing/servers';
import { consoleAt } from '../testing/nodes';

test('commands read and change, by role, and their reads are counted as our own', async () => {
  const { node, fill } = await realNode();
  const run = consoleAt(node);
  expect(await run('SET k 5 0 14 "a\\r\\nflush_all\\r\\n"')).toBe('STORED');
  expect(await run('get k')).toBe('VALUE k 5 14\n"a\\x0d\\x0aflush_all\\x0d\\x0a"\nEND');
  expect(await run('me k')).toMatch(/^ME k exp=-1/);
  const lines = ['add n 0 0 1 7', 'incr n 3', 'touch n 60', 'delete n', 'get n'];
  const replies = [];
  for (const line of lines) replies.push(await run(line));
  expect(replies).toEqual(['STORED', '10', 'TOUCHED', 'DELETED', 'END']);
  await fill(1, 500_000);
  expect(await run('get item:0')).toBe('cut at 65536');

  expect(await consoleAt(node, 'viewer')('stats slabs')).toContain('STAT active_slabs');
  expect(await consoleAt(node, 'viewer')('get k')).toMatch(/^forbidden: get needs the inspector role/);
  expect(await consoleAt(node, 'inspector')('delete k')).toMatch(/^forbidden: delete needs the operator role/);
  const { counters, own } = await node.read();
  expect([counters.hits, counters.misses, own.hits, own.misses]).toEqual([3, 1, 3, 1]);
});

test('what is refused never reaches the server', async () => {
  const { node, heard } = await scriptedNode(() => undefined);
  await node.tools();
  const greeting = heard.length;
  const refusals = {
    flush_all: 'Use Flush',
    'watch fetchers': 'Traffic tab',
    'lru_crawler metadump all': 'Keys tab',
    'stats reset': 'Reset statistics',
    'stats r': 'takes this as: stats',
    'stats items reset': 'takes this as: stats items',
    '"stats items"': 'not on the console',
    'get "a\\r\\nflush_all"': 'no space or control byte',
    'set k 0 0 1 "a\\r\\nflush_all"': 'has 12 bytes',
    'set k 0 0 99 a': 'has 1 bytes',
    'set k x 0 9 flush_all': '"flags" is a whole number',
    [`set ${'k'.repeat(251)} 0 0 9 flush_all`]: '1 to 250 bytes',
    'set k 0 2592001 1 a': 'as a date',
    'delete k noreply': 'takes this as: delete key',
  };
  for (const [line, why] of Object.entries(refusals)) expect(await consoleAt(node)(line), line).toContain(why);
  await node.stats('general');
  expect(heard.slice(greeting)).toEqual(['stats']);
});

test('a socket that timed out is dropped, so a late reply is never shown for the next command', async () => {
  const sockets = [];
  const { node } = await scriptedNode(
    (line, socket) => {
      if (/^(delete|gets)/.test(line)) sockets.push(socket);
      return line === 'gets b' ? 'END\r\n' : undefined;
    },
    { timeoutMs: 1500 },
  );
  expect(await consoleAt(node)('delete a')).toMatch(/^timeout: .* may have happened/);
  expect(await consoleAt(node)('get b')).toBe('END');
  expect(new Set(sockets).size).toBe(2);
});
