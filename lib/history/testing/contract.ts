import { describe, expect, test } from 'vitest';
import { HistoryPoints } from '@/lib/model/history';
import type { Metrics } from '@/lib/model/metrics';
import type { History } from '../history';
import { DAY, HOUR, MINUTE } from '../tiers';
import { clusterAt } from './rounds';

/** Over a year ago, since Prometheus takes no sample from the future. */
export const START = Date.UTC(2024, 0, 1);

export interface Poll {
  time: number;
  pollMs: number;
  nodes: Record<string, Partial<Metrics> | null>;
}

/** Polls of the node `a`. Where `figures` gives null, it is down. */
export function polls(from: number, spanMs: number, pollMs: number, figures: (at: number) => Partial<Metrics> | null) {
  return Array.from(
    { length: spanMs / pollMs },
    (_, at): Poll => ({ time: from + at * pollMs, pollMs, nodes: { a: figures(at) } }),
  );
}

export const roundOf = ({ time, nodes }: Poll) => [clusterAt(time, nodes)];

/** What every `History` must do. `historyOf` gives one that holds these polls, in whatever way it is filled. */
export function historyContract(historyOf: (polls: Poll[]) => History | Promise<History>): void {
  async function read(past: Poll[], from: number, to: number, maxPoints?: number) {
    const history = await historyOf(past);
    return HistoryPoints.parse(await history.read({ cluster: 'web', node: 'a', from, to, maxPoints }));
  }

  test('a short range gives each sample as it was, and unknown stays unknown', async () => {
    const past = polls(START, 4 * MINUTE, 2000, (at) => ({ items: 2 ** 30 + at, latencyMs: 0.1, setsPerSec: 0 }));
    const { points, stepMs } = await read(past, START + 2000, START + 6000);
    expect(stepMs).toBe(2000);
    expect(points).toMatchObject(
      [1, 2, 3].map((at) => ({ time: START + 2000 * at, items: 2 ** 30 + at, latencyMs: 0.1, setsPerSec: 0 })),
    );
    expect(points[0]?.getsPerSec).toBeNull();
  });

  test('nodes, totals and clusters are kept apart', async () => {
    const history = await historyOf([{ time: START, pollMs: 2000, nodes: { a: { items: 1 }, b: { items: 2 } } }]);
    const items = async (cluster: string, node?: string) =>
      (await history.read({ cluster, node, from: 0, to: 8.64e15 })).points.map((point) => point.items);
    expect([await items('web'), await items('web', 'b'), await items('other', 'b')]).toEqual([[1], [2], []]);
  });

  test('a range that ends before it begins is refused', async () => {
    await expect(read([], START + 1, START)).rejects.toMatchObject({ code: 'bad-request' });
  });

  test('a changed poll interval makes no gap, and each sample counts for its time', async () => {
    const past = [
      ...polls(START, 30 * MINUTE, 2000, () => ({ getsPerSec: 100 })),
      ...polls(START + 30 * MINUTE, 30 * MINUTE, 5 * MINUTE, () => ({ getsPerSec: 300 })),
      ...polls(START + HOUR, MINUTE, 2000, () => ({ getsPerSec: 200 })),
    ];
    const { points } = await read(past, START, START + DAY);
    expect(points.map(({ getsPerSec }) => getsPerSec)).not.toContain(null);
    const later = polls(START + 20 * DAY, MINUTE, MINUTE, () => ({ items: 1 }));
    // One of these steps holds the whole hour.
    const { points: coarse } = await read([...past, ...later], START, START + 21 * DAY, 10);
    expect(coarse[0]?.getsPerSec).toBe(200);
  });

  describe.each([
    ['an hour', HOUR, 10_000],
    ['a day', DAY, MINUTE],
    ['a week', 7 * DAY, 5 * MINUTE],
    ['a month', 30 * DAY, 30 * MINUTE],
    ['a year', 365 * DAY, 3 * HOUR],
  ])('over %s', (_, spanMs, pollMs) => {
    const count = spanMs / pollMs;
    const end = START + spanMs;

    test('peaks are kept, the hit ratio is weighted by traffic, and the newest sample is there', async () => {
      const past = polls(START, spanMs, pollMs, (at) => ({
        ...(at % 2
          ? { hitsPerSec: 0, missesPerSec: 10, hitRatio: 0 }
          : { hitsPerSec: 990, missesPerSec: 0, hitRatio: 1 }),
        evictionsPerSec: at === 100 ? 5000 : 0,
        connections: at === count - 1 ? 77 : 1,
      }));
      const { points } = await read(past, START, end, 20);
      expect(points.length).toBeGreaterThan(10);
      expect(points.length).toBeLessThanOrEqual(20);
      expect(points.map(({ peaks }) => peaks?.evictionsPerSec).filter(Boolean)).toEqual([5000]);
      expect(Math.max(...points.map(({ evictionsPerSec }) => evictionsPerSec ?? 0))).toBeLessThan(500);
      expect(points[3]?.hitRatio).toBeCloseTo(0.99, 2);
      expect(points[3]?.peaks?.hitRatio).toBe(0);
      expect(points.at(-1)?.peaks?.connections).toBe(77);
    });

    test('a node that was down and a time without polls are both gaps', async () => {
      const fifth = (at: number) => Math.floor((5 * at) / count);
      const past = polls(START, spanMs, pollMs, (at) => (fifth(at) === 1 ? null : { items: 5 }));
      const { points } = await read(
        past.filter((_, at) => fifth(at) !== 3),
        START,
        end,
        50,
      );
      const items = points.map((point) => point.items);
      expect(items.filter((figure, at) => figure !== items[at - 1])).toEqual([5, null, 5, null, 5]);
      expect(points.every(({ time }, at) => time > (points[at - 1]?.time ?? START - 1))).toBe(true);
    });
  });
}
