import { expect } from 'vitest';
import type { CacheNode } from '@/lib/engines/cache-node';
import type { Reading } from '@/lib/engines/reading';
import { Capabilities, NodeRole } from '@/lib/model/cluster';
import { Connection } from '@/lib/model/connections';
import { Database, MemoryBreakdown, Slab } from '@/lib/model/memory';
import { Stats } from '@/lib/model/stats';
import { ALL_FACTS, bytes, type ContractTest, fill, listed, offers, probed } from './subject';

const sum = (figures: number[]) => figures.reduce((total, figure) => total + figure, 0);

/** What others did between two readings. */
export function foreignTraffic(before: Reading, after: Reading) {
  const change = (name) => after.counters[name] - after.own[name] - (before.counters[name] - before.own[name]);
  return { ops: change('ops'), hits: change('hits'), misses: change('misses') };
}

/** A proxy without statistics is still read, so that its role is known, but it must make up no figure. */
async function hasFigures(node: CacheNode): Promise<boolean> {
  if ((await probed(node)).stats.available) return true;
  const reading = await node.read().catch(() => null);
  if (reading?.role !== 'proxy') return offers(node, 'stats', () => node.read());
  expect(new Set(Object.values({ ...reading.counters, ...reading.gauges }))).toEqual(new Set([null]));
  return false;
}

export function figureContract(test: ContractTest): void {
  test('names itself, and gives a reason for all that it cannot do', async ({ subject: { node } }) => {
    expect(node.id).toMatch(/^[\w.~-]+$/);
    expect(node.address).toMatch(/\S/);
    for (const capabilities of [node.capabilities(), await probed(node)]) {
      for (const { available, reason } of Object.values(Capabilities.parse(capabilities))) {
        if (!available) expect(reason).toMatch(/\S/);
      }
    }
  });

  test('reads counters and gauges', async ({ subject: { node, client } }) => {
    if (!(await hasFigures(node))) return;
    const before = await node.read();
    const keys = await fill(client, 4);
    for (const key of [...keys.slice(1), bytes('absent'), bytes('absent')]) await client.get(key);
    const asked = performance.now();
    const after = await node.read();

    const change = (name) => after.counters[name] - before.counters[name];
    expect(['sets', 'gets', 'hits', 'misses', 'evictions'].map(change)).toEqual([4, 5, 3, 2, 0]);
    expect(change('bytesIn')).toBeGreaterThan(0);
    expect(change('bytesOut')).toBeGreaterThan(0);
    expect(after.gauges.items).toBe(4);
    expect(after.gauges.usedBytes).toBeGreaterThan(0);
    expect(after.gauges.limitBytes).not.toBe(0);
    expect(after.gauges.connections).toBeGreaterThanOrEqual(2);
    expect(Math.abs(after.gauges.clock - Date.now())).toBeLessThan(60_000);
    for (const figure of Object.values({ ...after.counters, ...after.gauges })) {
      if (figure !== null) expect(figure).toBeGreaterThanOrEqual(0);
    }
    expect(after.at).toBeGreaterThanOrEqual(asked);
    expect(after.at).toBeLessThanOrEqual(performance.now());
    expect(after.latencyMs).toBeGreaterThan(0);
    expect(after.latencyMs).toBeLessThanOrEqual(performance.now() - asked);
    expect(after.product).toMatch(/\S/);
    expect(after.version).toMatch(/^\d+\.\d+/);
    expect(after.instance).toBe(before.instance);
    expect(NodeRole.options).toContain(after.role);
    expect(Object.keys(Stats.parse(after.stats)).length).toBeGreaterThan(10);
  });

  test('accounts exactly for its own traffic, even for calls in flight', async ({ subject: { node, client } }) => {
    if (!(await hasFigures(node))) return;
    const can = node.capabilities();
    const keys = await fill(client, 30);
    const first = await node.read();
    const firstOwn = { ...first.own };

    let looking = true;
    const looks = Promise.all([
      ...[...keys.slice(0, 10), bytes('absent')].map((key) => node.readValue(key, { maxBytes: 3 })),
      node.describeKeys([...keys, bytes('absent')], { facts: ALL_FACTS }),
      node.describeKeys([...keys, bytes('absent')], { facts: ['bytes'] }),
      node.deleteKeys([keys[29], bytes('absent')], {}),
      node.stats('general'),
      can.keys.available && listed(node),
      can.slabs.available && node.slabs(),
      can.memory.available && node.memory(),
      can.databases.available && node.databases(),
      can.connections.available && node.connections(),
    ]).finally(() => {
      looking = false;
    });
    const readings = [];
    while (looking) readings.push(await node.read());
    await looks;
    for (const reading of [...readings, await node.read()]) {
      expect(foreignTraffic(first, reading)).toEqual({ ops: 0, hits: 0, misses: 0 });
    }

    for (const key of [keys[0], keys[1], bytes('absent')]) await client.get(key);
    await node.readValue(keys[0], { maxBytes: 100 });
    expect(foreignTraffic(first, await node.read())).toEqual({ ops: 3, hits: 2, misses: 1 });
    expect(first.own).toEqual(firstOwn);
  });

  test('gives each group of statistics, or says why not', async ({ subject: { node, client } }) => {
    expect(node.statsGroups).toContain('general');
    if (!(await offers(node, 'stats', () => node.stats('general')))) return;
    await fill(client, 1);
    expect(Object.keys(await node.stats('general')).length).toBeGreaterThan(10);
    for (const group of node.statsGroups) {
      await node.stats(group).then(Stats.parse, (fault) => {
        expect(fault).toMatchObject({ name: 'Fault', code: expect.stringMatching(/^(unsupported|denied)$/) });
      });
    }
  });

  test('shows slabs', async ({ subject: { node, client } }) => {
    if (!(await offers(node, 'slabs', () => node.slabs()))) return;
    await fill(client, 5);
    await client.put(bytes('large'), Buffer.alloc(5000));
    const slabs = Slab.array().parse(await node.slabs());
    expect(slabs.map((slab) => slab.items).sort()).toEqual([1, 5]);
    for (const slab of slabs) expect(slab.freeBytes).toBe(slab.freeChunks * slab.chunkBytes);
  });

  test('breaks memory into parts that add up', async ({ subject: { node, client } }) => {
    if (!(await offers(node, 'memory', () => node.memory()))) return;
    await client.put(bytes('large'), Buffer.alloc(500_000));
    const memory = MemoryBreakdown.parse(await node.memory());
    expect(memory.usedBytes).toBeGreaterThan(500_000);
    expect(sum(memory.parts.map((part) => part.bytes))).toBe(memory.usedBytes);
    for (const part of memory.parts) expect(part.bytes).toBeGreaterThanOrEqual(0);
  });

  test('counts the keys of each database', async ({ subject: { node, client } }) => {
    if (!(await offers(node, 'databases', () => node.databases()))) return;
    await fill(client, 2);
    await client.put(bytes('brief'), bytes('v'), 500);
    const used = Database.array().parse(await node.databases());
    expect(used.filter((database) => database.keys > 0)).toMatchObject([{ keys: 3, expiring: 1 }]);
  });

  test('lists connections, and marks its own', async ({ subject: { node, client } }) => {
    if (!(await offers(node, 'connections', () => node.connections()))) return;
    await fill(client, 1);
    const connections = Connection.array().parse(await node.connections());
    expect(new Set(connections.map((connection) => connection.own))).toEqual(new Set([true, false]));
    expect(new Set(connections.map((connection) => connection.id)).size).toBe(connections.length);
  });
}
