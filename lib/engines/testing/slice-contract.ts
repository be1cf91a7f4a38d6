import { expect } from 'vitest';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { foreignTraffic } from './figure-contract';
import { bytes, type ContractTest, fill, probed, sliced } from './subject';

export function sliceContract(test: ContractTest): void {
  test('reads the same slice again and leaves no trace, or says why it cannot', async ({ subject }) => {
    const { node, client } = subject;
    await probed(node);
    const reason = node.sliceRefusal();
    if (reason !== null) {
      expect(reason).toMatch(/\S/);
      const code = expect.stringMatching(/^(unsupported|denied)$/);
      return expect(sliced(node, 100)).rejects.toMatchObject({ code, message: reason });
    }
    expect(await sliced(node, 100)).toMatchObject({ share: 1, names: [] });
    await expect(sliced(node, 100, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'cancelled' });
    await fill(client, 400);
    await client.put(bytes('brief'), Buffer.alloc(1000), 500);
    await client.age?.(bytes('item:0'), 900);
    const before = await node.read();

    const part = await sliced(node, 200);
    expect(part.share).toBeCloseTo(0.5, 1);
    expect(part.names.length).toBeCloseTo(210, -2.2);
    expect(await sliced(node, 250, { bookmark: part.bookmark })).toMatchObject({
      names: part.names,
      table: part.table,
    });

    await sliced(node, 1000);
    const { found, share } = await sliced(node, 1000);
    expect([share, found.size]).toEqual([1, 401]);
    expect(found.get('brief').bytes).toBeGreaterThan(1000);
    expect(found.get('brief').ttlSec).toBeCloseTo(500, -2);
    const { ttlSec, idleSec, fetched } = found.get('item:0');
    expect(ttlSec).toBe(NEVER_EXPIRES);
    expect(fetched).not.toBe(true);
    if (client.age && idleSec !== null) expect(idleSec).toBeGreaterThan(890);
    expect(foreignTraffic(before, await node.read())).toEqual({ ops: 0, hits: 0, misses: 0 });
  });
}
