import { expect, test } from 'vitest';
import { unknownMetrics } from '@/lib/model/metrics';
import { timelineOf } from './timeline';

const at = (...seconds: number[]) =>
  seconds.map((second) => ({ ...unknownMetrics, time: second * 1000, items: second }));
const view = { now: 1_000_000, rangeMs: 300_000, pollMs: 2000 };
const itemsOf = (stored: number[], live: number[], stepMs = 2000) =>
  timelineOf({ points: at(...stored), stepMs }, at(...live), view).points.map(({ items }) => items);

test('live samples extend history without repeating it', () => {
  expect(itemsOf([994, 996], [996, 998, 1000])).toEqual([994, 996, 998, 1000]);
});

test('a silence becomes a gap', () => {
  expect(itemsOf([900, 902], [998, 1000])).toEqual([900, 902, null, 998, 1000]);
});

test('points outside the range are left out', () => {
  expect(itemsOf([698, 700, 702], [1002])).toEqual([700, 702]);
});

test('averaged history gains only the latest sample', () => {
  expect(itemsOf([930, 960], [996, 998, 1000], 30_000)).toEqual([930, 960, 1000]);
});

test('a short history spans what it covers, and at least a minute', () => {
  expect(timelineOf({ points: at(880), stepMs: 2000 }, [], view).from).toBe(880_000);
  expect(timelineOf({ points: at(998), stepMs: 2000 }, [], view).from).toBe(940_000);
});
