import { expect, test } from 'vitest';
import { MAX_SLOTS, moveWindow } from './row-window';

const top = { slot: 0, shift: 0 };

test('a short list is never shifted', () => {
  expect(moveWindow({ slot: 0, shift: 7 }, 900, 1000)).toEqual({ slot: 900, shift: 0 });
});

test('the scrollbar reaches the middle and both ends of ten million rows', () => {
  const middle = moveWindow(top, MAX_SLOTS / 2, 10_000_000);
  expect(middle.slot + middle.shift).toBe(5_000_000);
  const end = moveWindow(middle, MAX_SLOTS - 20, 10_000_000);
  expect(end.slot + end.shift).toBe(9_999_980);
  expect(moveWindow(end, 0, 10_000_000)).toEqual(top);
});

test('the wheel passes every row, down and up, without leaving the slots', () => {
  const rows = 1_000_000;
  let view = top;
  let row = 0;
  for (const step of [20, -20]) {
    for (let turn = 1; turn < rows / 20; turn++) {
      view = moveWindow(view, Math.min(MAX_SLOTS - 20, Math.max(0, view.slot + step)), rows);
      row += step;
      if (view.slot + view.shift !== row) expect.fail(`Row ${view.slot + view.shift} is shown in place of ${row}`);
    }
  }
  expect(view).toEqual(top);
});
