import { describe, expect, test } from 'vitest';
import { estimateCluster, estimateNode } from './estimate';
import { changesIn, historyOf } from './growth';

const MB = 1e6;
const keysOf = (namespace, count, bytes, expiresAt = Infinity) => Array(count).fill({ namespace, bytes, expiresAt });
/** A thousandth of a node. */
const nodeOf = (keys, usedBytes, items = 1e9) => estimateNode({ keys, slice: { share: 0.001 }, items, usedBytes });
const clusterOf = (keys, usedBytes, items = undefined) =>
  estimateCluster([nodeOf(keys, usedBytes, items)], [], usedBytes);
const bytesIn = ({ namespaces }) => Object.fromEntries(namespaces.map(({ namespace, bytes }) => [namespace, bytes]));
const USUAL = [...keysOf('user:', 6000, 100), ...keysOf('page:', 4000, 200, 5)];

describe('an estimate', () => {
  test('scales the slice up, to no more keys than the server has', () => {
    expect(clusterOf(USUAL, 1500 * MB)).toMatchObject({
      namespaces: [
        { namespace: 'page:', keys: 4e6, bytes: 800 * MB, neverExpiringBytes: 0 },
        { namespace: 'user:', keys: 6e6, bytes: 600 * MB, neverExpiringBytes: 600 * MB },
      ],
      unaccountedBytes: 100 * MB,
    });
    expect(clusterOf(USUAL, 1500 * MB, 5e6).namespaces.map(({ keys }) => keys)).toEqual([2e6, 3e6]);
  });

  test('counts a huge key once, and leaves its like outside the slice unaccounted for', () => {
    const estimate = clusterOf([...USUAL, ...keysOf('report:', 1, 50 * MB)], 1600 * MB);
    expect(bytesIn(estimate)).toEqual({ 'page:': 800 * MB, 'user:': 600 * MB, 'report:': 50 * MB });
    expect(estimate.unaccountedBytes).toBe(150 * MB);
  });

  test('takes what is more than the memory in use off the namespace that rests on few keys', () => {
    const bytes = bytesIn(clusterOf([...USUAL, ...keysOf('report:', 5, MB)], 2400 * MB));
    expect(bytes['user:'] / (600 * MB)).toBeCloseTo(1, 3);
    expect(bytes['report:'] / (1000 * MB)).toBeCloseTo(1, 3);
  });

  test('covers the nodes that were not read, and a huge key on any node swells nothing', () => {
    const read = nodeOf([...USUAL, ...keysOf('report:', 1, 50 * MB)], 1450 * MB, 1e7 + 1);
    const estimate = estimateCluster([read], [{ items: 2e7 + 2, usedBytes: 3300 * MB }], 4750 * MB);
    expect(estimate.namespaces.map(({ bytes }) => Math.round(bytes / MB))).toEqual([2400, 1800, 50]);
    expect(Math.round(estimate.unaccountedBytes / MB)).toBe(500);
  });

  test('folds small namespaces into one, and loses no byte', () => {
    const keys = Array.from({ length: 500 }, (_, at) => keysOf(`n${at}:`, 10, 100)).flat();
    const { namespaces, unaccountedBytes } = clusterOf(keys, 500 * MB);
    expect([namespaces.length, unaccountedBytes]).toEqual([24, 0]);
    expect(namespaces[0]).toMatchObject({ namespace: '', bytes: 477 * MB });
  });
});

describe('growth', () => {
  const over = (counts) =>
    counts.map((count, time) => ({ time, ...clusterOf([...USUAL, ...keysOf('preview:', count, 1000)], 4000 * MB) }));

  test('is told with when it began', () => {
    const ramp = Array.from({ length: 20 }, (_, at) => 100 + 50 * (at + 1));
    expect(changesIn(over([100, 104, 97, 100, ...ramp]))).toEqual([
      { namespace: 'preview:', bytes: 1000 * MB, since: 3, neverExpiringShare: 1 },
    ]);
    expect(changesIn(over([500, 500, 0]))).toMatchObject([{ bytes: -500 * MB, since: 1 }]);
  });

  test('within the error of the sample is none', () => {
    // 60 MB is more than a hundredth of the memory, but only two standard errors.
    expect(changesIn(over([400, 460]))).toEqual([]);
    expect(changesIn(over([400]))).toEqual([]);
  });

  test('leaves every series a point at every time', () => {
    expect(historyOf(over([0, 500])).series.find(({ namespace }) => namespace === 'preview:').points).toEqual([
      { time: 0, keys: 0, bytes: 0 },
      { time: 1, keys: 500_000, bytes: 500 * MB },
    ]);
  });
});
