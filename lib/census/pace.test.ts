import { expect, test } from 'vitest';
import { KeyBudget, restMsOf, wantedMsOf } from './pace';

const last = { time: 0, evictions: 0, usedBytes: 1e9, items: 900_000, serverMs: 112, turnoverSec: null };
const after = (changes, before = {}) => wantedMsOf({ ...last, ...before }, { ...last, time: 10_000, ...changes });

test('the pace follows the turnover and a shift in memory, and a node rests a thousand times its work', () => {
  expect(after({})).toBe(300_000);
  expect(after({ evictions: 10_000 })).toBe(60_000);
  expect(after({}, { turnoverSec: 1800 })).toBe(120_000);
  expect(after({ evictions: 1e7 })).toBe(10_000);
  expect(after({ usedBytes: 1.1e9 })).toBe(10_000);
  expect(after({ evictions: 0 }, { evictions: 5000 })).toBe(300_000);
  expect(restMsOf(last)).toBe(112_000);
});

test('a fleet waits once it has read many keys', () => {
  const budget = new KeyBudget();
  budget.spend(90_000);
  expect(budget.openAt).toBeLessThan(Date.now());
  budget.spend(910_000);
  expect((budget.openAt - Date.now()) / 60_000).toBeCloseTo(5, 0);
});
