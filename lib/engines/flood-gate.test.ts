import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { BACKLOG_ALLOWANCE, EVENTS_A_TURN, FloodGate } from './flood-gate';

test('lets a burst through, then only so much of a flood in each turn, and counts the rest', async () => {
  const gate = new FloodGate();
  const admitted = (count) => Array.from({ length: count }).filter(() => gate.admits()).length;
  expect(admitted(EVENTS_A_TURN + BACKLOG_ALLOWANCE + 1)).toBe(EVENTS_A_TURN + BACKLOG_ALLOWANCE);
  await nextTurn();
  expect(admitted(EVENTS_A_TURN + 2)).toBe(EVENTS_A_TURN);
  expect(gate.refused).toBe(3);
});
