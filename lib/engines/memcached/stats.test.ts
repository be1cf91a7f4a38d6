import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connectionsOf } from './connections';
import { countersOf } from './poll';
import { slabsOf } from './slabs';
import { statsCommand } from './stats';
import { SEEDED } from './testing/packets';
import { realNode, scriptedNode } from './testing/servers';

test('takes the rest of the line as the value', () => {
  fc.assert(
    fc.property(fc.dictionary(fc.stringMatching(/^[a-z0-9:]+$/), fc.string()), (some) => {
      const stats = { ...some, logger: 'standard error' };
      const { reply } = statsCommand('general');
      reply.next();
      for (const [name, value] of Object.entries(stats)) reply.next(`STAT ${name} ${value}`);
      expect(reply.next('END')).toEqual({ done: true, value: stats });
    }),
    SEEDED,
  );
});

test('sends no group but those it knows', () => {
  expect(() => statsCommand('r')).toThrow(/no such group/);
});

test('polls with one command, and leaves missing figures unknown', async () => {
  const { node, heard } = await scriptedNode((line) =>
    line === 'stats' ? 'STAT get_hits 0\r\nSTAT bytes\r\nSTAT limit_maxbytes 0\r\nEND\r\n' : undefined,
  );
  const { counters, gauges } = await node.read();
  expect(counters).toMatchObject({ hits: 0, misses: null, ops: null, evictions: null });
  expect(gauges).toMatchObject({ usedBytes: null, limitBytes: null, clock: null });
  heard.length = 0;
  await node.read();
  expect(heard).toEqual(['stats']);
});

test('stays up when a group is refused', async () => {
  const { node } = await scriptedNode((line) =>
    /^stats (slabs|conns)/.test(line) ? 'CLIENT_ERROR bad stats command\r\n' : undefined,
  );
  await node.read();
  await expect(node.connections()).rejects.toMatchObject({ code: 'unsupported' });
  const { stats, slabs, connections } = node.capabilities();
  expect([stats.available, slabs.available, connections.available]).toEqual([true, false, false]);
  await expect(node.slabs()).rejects.toMatchObject({ code: 'unsupported', message: slabs.reason });
});

test('counts items lost to page moves as evictions', () => {
  expect(countersOf({ evictions: '5', slab_reassign_evictions_nomem: '7' }).evictions).toBe(12);
  expect(countersOf({ evictions: '5' }).evictions).toBe(5);
});

test('counts writes refused for lack of memory', async () => {
  const { node, fill } = await realNode(['-m', '2', '-M']);
  const refusals = (await fill(4000, 1000)).match(/out of memory/g).length;
  expect(await node.read()).toMatchObject({ refusals: { memory: { errors: refusals } }, counters: { evictions: 0 } });
});

test('finds mem_requested in its old place and its new one', () => {
  const slab = { '1:chunk_size': '96', '1:used_chunks': '10', '1:free_chunks': '5' };
  const items = { 'items:1:number': '10' };
  const slabs = slabsOf(slab, { ...items, 'items:1:mem_requested': '900' });
  expect(slabs).toMatchObject([{ usedBytes: 900, roundingBytes: 60, freeBytes: 480 }]);
  expect(slabsOf({ ...slab, '1:mem_requested': '900' }, items)).toEqual(slabs);
  expect(slabsOf(slab, items)).toMatchObject([{ usedBytes: null, roundingBytes: null }]);
});

test('shows a starved class beside an emptied one, whose pages are free and not waste', async () => {
  const { node, fill } = await realNode(['-m', '4', '-o', 'slab_automove=0']);
  await fill(5000, 1000);
  await node.deleteKeys(
    Array.from({ length: 5000 }, (_, at) => Buffer.from(`item:${at}`)),
    {},
  );
  await fill(100, 50_000, 'large:');
  const [emptied, starved] = await node.slabs();
  expect(emptied).toMatchObject({ items: 0, usedBytes: 0, roundingBytes: 0, evictedAgeSec: null });
  expect(emptied.freeBytes).toBe(emptied.pages * emptied.chunksPerPage * emptied.chunkBytes);
  expect(starved).toMatchObject({ pages: 1, evicted: 100 - starved.items, evictedAgeSec: expect.any(Number) });
});

test('never shows a class using more than it holds, when an item spans chunks', async () => {
  const { node, fill } = await realNode();
  await fill(3, 700_000);
  const slabs = await node.slabs();
  expect(slabs.length).toBeGreaterThan(1);
  for (const slab of slabs) expect(slab.usedBytes).toBeLessThanOrEqual(slab.usedChunks * slab.chunkBytes);
  expect(slabs.reduce((total, slab) => total + slab.usedBytes, 0)).toBeGreaterThan(3 * 700_000);
});

test('lists clients and not listeners', () => {
  const sockets = [
    ['tcp:0.0.0.0:11211', 'conn_listening'],
    ['udp:0.0.0.0:11211', 'conn_read'],
    ['tcp6:[::1]:5000', 'conn_waiting'],
    ['tcp:10.0.0.1:5000', 'conn_nread'],
    ['?:<AF 0>', 'conn_waiting'],
  ];
  const stats = Object.fromEntries(
    sockets.flatMap(([addr, state], id) => [
      [`${id}:addr`, addr],
      [`${id}:state`, state],
    ]),
  );
  expect(connectionsOf(stats, new Set(['[::1]:5000']))).toMatchObject([
    { address: '[::1]:5000', host: '::1', state: 'waiting', own: true },
    { address: '10.0.0.1:5000', host: '10.0.0.1', state: 'reading', own: false },
    { host: 'Unix socket', idleSec: null, own: false },
  ]);
});
