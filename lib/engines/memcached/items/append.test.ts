import { expect, test } from 'vitest';
import { bytes } from '@/lib/engines/testing/subject';
import { realNode } from '../testing/servers';

test('an append to a value on disk blames extstore', async () => {
  const { node, fill } = await realNode(['-o', 'ext_page_size=8,ext_path=disk:64m,ext_wbuf_size=2,ext_item_age=1']);
  await fill(1, 2000);
  await expect.poll(async () => (await node.stats('general')).extstore_objects_written).toBe('1');
  const append = (data) => node.changeKey(bytes('item:0'), { op: 'append', data }, {});
  await expect(append(bytes('x'))).rejects.toThrow(/extstore has moved to disk/);
  await expect(append(Buffer.alloc(2 ** 20 - 1000))).rejects.toMatchObject({ code: 'too-large' });
});

test('an append that finds no memory blames that', async () => {
  const { node } = await realNode(['-m', '2', '-M']);
  const change = (name, op, size) => node.changeKey(bytes(name), { op, data: Buffer.alloc(size) }, {});
  await change('small', 'add', 1);
  await change('k', 'add', 300_000);
  for (let at = 0; at < 20; at++) await change(`fill:${at}`, 'add', 300_000).catch(() => {});
  await expect(change('k', 'append', 1)).rejects.toThrow(/out of memory/);
});
