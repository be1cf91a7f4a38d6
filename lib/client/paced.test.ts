import { expect, onTestFinished, test, vi } from 'vitest';
import { paced } from './paced';

test('the first item shows at once, and those that come while drawing show together, none lost', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const batches = [];
  const add = paced((items) => batches.push(items));
  for (const item of [1, 2, 3]) add(item);
  expect(batches).toEqual([[1]]);
  vi.runAllTimers();
  add(4);
  expect(batches).toEqual([[1], [2, 3], [4]]);
});
