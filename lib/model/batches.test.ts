import { expect, test } from 'vitest';
import { batchesOf, mapBatches } from './batches';

test.each([
  [[], []],
  [[1, 2], [[1, 2]]],
  [
    [1, 2, 3],
    [[1, 2], [3]],
  ],
])('%j in twos is %j', (items, batches) => {
  expect([...batchesOf(items, 2)]).toEqual(batches);
});

test('results keep their order', async () => {
  expect(await mapBatches([1, 2, 3], 2, async (batch) => batch.map(String))).toEqual(['1', '2', '3']);
});

test('nothing is sent after a batch that failed', async () => {
  const sent = [];
  const failing = async (batch) => {
    sent.push(batch);
    throw new Error('down');
  };
  await expect(mapBatches([1, 2, 3], 2, failing)).rejects.toThrow('down');
  expect(sent).toEqual([[1, 2]]);
});
