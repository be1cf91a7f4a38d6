import { expect, test } from 'vitest';
import { bytes } from '@/lib/engines/testing/subject';
import { realNode } from './testing/servers';

const WHOLE = { maxBytes: 1000 };

test('reads a value without marking it as read', async () => {
  const { node, client, ask } = await realNode();
  await client.put('k', 'value', 0, 0xffffffff);
  for (let read = 0; read < 3; read++) {
    expect(await node.readValue(bytes('k'), WHOLE)).toMatchObject({ flags: 0xffffffff, fetched: false, slab: 1 });
  }
  expect(await ask('me k')).toContain('fetch=no');
});

test('leaves the recache token of a stale item to the application', async () => {
  const { node, ask } = await realNode();
  await ask('ms k 2 T500\r\nhi\r\nmd k I');
  const before = await node.read();
  const value = await node.readValue(bytes('k'), WHOLE);
  const after = await node.read();
  expect(after.counters.ops - before.counters.ops).toBe(after.own.ops);
  expect(value.data).toEqual(bytes('hi'));
  expect(await ask('mg k c')).toBe(`HD c${value.version} X W`);
  await node.readValue(bytes('k'), WHOLE);
  expect(await ask('mg k')).toBe('HD Z X');
  expect((await node.readValue(bytes('k'), WHOLE)).ttlSec).toBeCloseTo(500, -2);
});

test('previews a 12 MB value', async () => {
  const { node, client } = await realNode(['-I', '16m']);
  await client.put('k', Buffer.alloc(12e6, 'x'));
  expect(await node.readValue(bytes('k'), { maxBytes: 3 })).toMatchObject({ data: bytes('xxx'), length: 12e6 });
  expect((await node.read()).gauges.items).toBe(1);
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
