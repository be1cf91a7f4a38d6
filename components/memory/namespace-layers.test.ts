import { expect, test } from 'vitest';
import { stacked } from './namespace-layers';

const seriesOf = (namespace, byTime) => ({
  namespace,
  points: Object.entries(byTime).map(([time, bytes]) => ({ time: Number(time), keys: 1, bytes })),
});

test('every byte is in one layer, and a namespace that has gone keeps its own', () => {
  const steady = ['e:', 'd:', 'c:', 'b:'].map((namespace) => seriesOf(namespace, { 1: 10, 2: 10 }));
  const series = [...steady, seriesOf('tiny:', { 2: 1 }), seriesOf('', { 1: 50, 2: 50 }), seriesOf('a:', { 1: 99 })];
  const { layers, rows } = stacked({ series, unaccounted: [{ time: 2, bytes: 7 }] });
  expect(layers.map(({ namespace }) => namespace)).toEqual(['a:', 'b:', 'c:', 'd:', 'e:', '', null]);
  expect(rows).toEqual([
    { time: 1, bytes: [99, 10, 10, 10, 10, 50, 0] },
    { time: 2, bytes: [0, 10, 10, 10, 10, 51, 7] },
  ]);
});
