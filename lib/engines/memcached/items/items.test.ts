import { expect, test } from 'vitest';
import { bytes } from '@/lib/engines/testing/subject';
import { realNode } from '../testing/servers';

const WHOLE = { maxBytes: 1000 };

const isChange = (name) => /^(cmd_(set|touch|flush)|delete_|cas_|total_items)/.test(name);
const changesIn = ({ stats }) => Object.entries(stats).filter(([name]) => isChange(name));

test.each(['k', 'tab\tkey', 'a b', 'a\r\nb'])(
  'views the stale item %j without a write or its recache token',
  async (name) => {
    const { node, ask } = await realNode();
    const key = `${bytes(name).toString('base64')}`;
    await ask(`ms ${key} 2 b T500 F4294967295\r\nhi\r\nmd ${key} b I`);
    const cas = /cas=(\d+)/.exec(await ask(`me ${key} b x`))[1];
    const before = await node.read();
    const value = await node.readValue(bytes(name), WHOLE);
    expect(value).toMatchObject({ data: bytes('hi'), flags: 0xffffffff, version: cas, fetched: false, slab: 1 });
    expect(value.ttlSec).toBeCloseTo(500, -2);
    const after = await node.read();
    expect(changesIn(after)).toEqual(changesIn(before));
    expect([after.counters.ops - before.counters.ops, after.counters.hits]).toEqual([after.own.ops, after.own.hits]);
    expect(await ask(`mg ${key} b c`)).toBe(`HD c${cas} X W`);
  },
);

test('refuses to view a key that only mg could read', async () => {
  const { node, ask } = await realNode(['-B', 'ascii']);
  await ask('ms YSBi 2 b\r\nhi');
  await expect(node.readValue(bytes('a b'), WHOLE)).rejects.toMatchObject({ code: 'unsupported' });
  expect(await node.deleteKeys([bytes('a b')], {})).toEqual([true]);
});

test('previews a 12 MB value', async () => {
  const { node, client } = await realNode(['-I', '16m']);
  for (const key of ['k', 'a b'].map(bytes)) {
    await client.put(key, Buffer.alloc(12e6, 'x'));
    expect(await node.readValue(key, { maxBytes: 3 })).toMatchObject({ data: bytes('xxx'), length: 12e6 });
    expect((await node.readValue(key, { maxBytes: 1e6 })).data.equals(Buffer.alloc(1e6, 'x'))).toBe(true);
  }
  expect((await node.read()).gauges.items).toBe(2);
});

test('addresses long keys with odd bytes, or refuses before deleting anything', async () => {
  const { node, client } = await realNode();
  const reachable = [' '.repeat(186), '\n'.repeat(186), '\t\xff'.repeat(125)].map(bytes);
  const unreachable = bytes(' '.repeat(187));
  for (const key of [...reachable, unreachable]) await client.put(key, 'v');
  await expect(node.deleteKeys([...reachable, unreachable], {})).rejects.toMatchObject({ code: 'bad-request' });
  for (const key of reachable) expect((await node.readValue(key, WHOLE)).data).toEqual(bytes('v'));
  expect(await node.deleteKeys(reachable, {})).toEqual([true, true, true]);
  expect(await client.count()).toBe(1);
});

test('refuses a flush that would do more than was asked, and explains the lag of one that works', async () => {
  const { node, client } = await realNode();
  await client.put('k', 'v');
  await expect(node.flush({ db: 3 })).rejects.toMatchObject({ code: 'unsupported' });
  await expect(node.flush({ delaySec: 2_592_001 })).rejects.toMatchObject({ code: 'bad-request' });
  expect(await client.get('k')).toEqual(bytes('v'));
  expect((await node.flush({})).note).toContain('lazily');
});
