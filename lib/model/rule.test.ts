import { expect, test } from 'vitest';
import { describeCondition } from './rule';

test.for([
  ['connections', 0.5, 'Connections above 0.5'],
  ['items', 1200.5, 'Items above 1,200.5'],
  ['items', 1200, 'Items above 1,200'],
  ['uptimeSec', 0.5, 'Uptime above 0.5 s'],
  ['uptimeSec', 90, 'Uptime above 1 min 30 s'],
])('a threshold on %s of %d is not rounded', ([metric, threshold, expected]) => {
  expect(describeCondition({ metric, direction: 'above', threshold })).toBe(expected);
});
