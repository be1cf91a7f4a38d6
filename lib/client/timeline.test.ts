import { expect, test } from 'vitest';
import { unknownMetrics } from '@/lib/model/metrics';
import { fitted, pointAt, runsOf, timelineOf } from './timeline';

const at = (...seconds: number[]) =>
  seconds.map((second) => ({ ...unknownMetrics, time: second * 1000, items: second }));
const view = { from: 700_000, to: 1_000_000 };
const itemsOf = (stored: number[], live: number[], stepMs = 2000) =>
  timelineOf({ points: at(...stored), stepMs }, at(...live), view, 2000).points.map(({ items }) => items);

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
  expect(fitted({ points: at(880), stepMs: 2000, ...view }).from).toBe(880_000);
  expect(fitted({ points: at(998), stepMs: 2000, ...view }).from).toBe(940_000);
});

test('a step that reaches into the span is kept, and does not widen it', () => {
  expect(itemsOf([660, 690, 720], [], 30_000)).toEqual([690, 720]);
  expect(fitted({ points: at(690, 720), stepMs: 30_000, ...view }).from).toBe(700_000);
});

test('a moment takes the point whose step holds it, and none in a gap', () => {
  const history = { points: at(60, 120, 600), stepMs: 60_000 };
  expect([30, 119, 120, 300].map((second) => pointAt(history, second * 1000)?.items)).toEqual([60, 60, 120, undefined]);
});

test('a lone point between gaps is a run of its own', () => {
  expect(runsOf([null, 1, 2, null, null, 3, null], (value) => value !== null)).toEqual([[1, 2], [3]]);
});
