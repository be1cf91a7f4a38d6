import { describe, expect, it } from 'vitest';
import { CensusCurve } from '@/lib/model/census-curve';
import { curveOf } from './curve';
import { ITEM_BYTES, realHitRatio, Simulation, skewed, type Traffic } from './testing/simulated-cache';
import { Turnover } from './turnover';

const curveIn = ({ turnover, cache }: Simulation) => CensusCurve.parse(curveOf([turnover], cache.room * ITEM_BYTES));
const sizeIn = ({ cache }: Simulation, factor: number) => factor * cache.room * ITEM_BYTES;
const pointAt = (simulation: Simulation, factor: number) =>
  curveIn(simulation).points?.find(({ limitBytes }) => limitBytes === sizeIn(simulation, factor));
const withheldAt = (simulation: Simulation, factor: number) =>
  curveIn(simulation).withheld.find(({ limitBytes }) => limitBytes === sizeIn(simulation, factor));

function expectRight(simulation: Simulation, factors = [0.5, 1, 2, 4]) {
  for (const factor of factors) {
    const real = realHitRatio(simulation.traffic, factor * simulation.cache.room);
    const predicted = pointAt(simulation, factor)?.hitRatio ?? Number.NaN;
    const label = `${factor} ×: ${real} real, ${predicted} predicted. ${withheldAt(simulation, factor)?.reason}`;
    expect(Math.abs(predicted - real), label).toBeLessThan(0.025);
  }
}

const withOneWayWrites: Traffic = (cache, draw, step) => {
  cache.read(draw(50_000));
  if (step % 2 === 0) cache.set(-1 - step);
};

describe('the prediction', () => {
  it.each<[string, Traffic]>([
    ['skewed reads', skewed],
    ['a TTL of a few turnovers', (cache, draw) => cache.read(draw(50_000), 900)],
    ['a working set of under twice the memory', (cache, draw) => cache.read(draw(1800))],
    ['a loop', (cache, _, step) => cache.read(step % 2500)],
    ['writes that nobody reads', withOneWayWrites],
    [
      'misses that nothing is stored for',
      (cache, draw, step) => (step % 3 === 0 ? cache.counters.misses++ : cache.read(draw(50_000))),
    ],
    [
      'deletes',
      (cache, draw, step) => {
        cache.read(draw(50_000));
        if (step % 20 === 0) cache.items.delete(draw(50_000));
      },
    ],
  ])('is within 2.5 points under %s', (_, traffic) => expectRight(new Simulation(traffic).watch(150)));

  it.each([
    [3, 1000, 50],
    [100, 30, 700],
  ])('holds with %i censuses a turnover', (_, steps, censuses) => {
    expectRight(new Simulation().watch(censuses, steps), [2, 4]);
  });

  it('holds for a cache that is smaller than the slice, whatever its table does', () => {
    const simulation = new Simulation();
    simulation.cache.share = 1;
    for (let count = 0; count < 80; count++) simulation.watch(1).cache.table = String(count);
    expectRight(simulation);
  });

  it('follows traffic that changes', () => {
    const simulation = new Simulation().watch(80);
    simulation.traffic = (cache, _, step) => cache.read(-1 - step);
    simulation.watch(250);
    expect(pointAt(simulation, 4)?.hitRatio).toBeLessThan(0.025);
  });

  it('rises in steps of a quarter, and gives the gain to the namespace that would have it', () => {
    const simulation = new Simulation(withOneWayWrites).watch(100);
    const ratios = curveIn(simulation).points?.map(({ hitRatio }) => hitRatio) ?? [];
    expect(ratios).toHaveLength(15);
    expect(ratios).toEqual(ratios.toSorted());
    const gain = (pointAt(simulation, 2)?.hitRatio ?? 0) - (pointAt(simulation, 1)?.hitRatio ?? 0);
    expect(pointAt(simulation, 2)?.gains).toEqual([{ namespace: 'item:', hitRatio: expect.closeTo(gain, 2) }]);
  });

  it('weighs nodes by their reads, and waits for the slowest', () => {
    const busy = new Simulation().watch(100);
    const quiet = new Simulation((cache, _, step) => step % 4 === 0 && cache.read(-1 - step)).watch(20);
    const both = () => curveOf([busy.turnover, quiet.turnover, new Turnover()], 100);
    expect(both().withheld.map(({ limitBytes }) => limitBytes)).toContain(400);
    quiet.watch(80);
    const atFourTimes = both().points?.find(({ limitBytes }) => limitBytes === 400);
    expect(atFourTimes?.hitRatio).toBeCloseTo(0.8 * (pointAt(busy, 4)?.hitRatio ?? 0), 2);
  });
});

describe('while it learns', () => {
  it('has no point before the second census', () => {
    expect(curveIn(new Simulation().watch(1))).toMatchObject({ points: null, censuses: 1 });
    expect(curveOf([], 100)).toMatchObject({ points: null, censuses: 0, since: null });
  });

  it("has today's size, and says when it expects more", () => {
    const simulation = new Simulation();
    simulation.play(10_000);
    const asked = simulation.watch(8).cache.now;
    expect(pointAt(simulation, 1)).toBeDefined();
    const { learning, expectedAt, reason } = withheldAt(simulation, 4) ?? {};
    expect([learning, reason]).toEqual([true, expect.stringMatching(/would fill \d+% of the added memory/)]);
    for (let count = 0; count < 100 && !pointAt(simulation, 4); count++) simulation.watch(1);
    const promised = ((expectedAt ?? 0) - asked) / (simulation.cache.now - asked);
    expect(promised).toBeGreaterThan(0.6);
    expect(promised).toBeLessThan(1.4);
  });

  it('waits for a cache that is filling', () => {
    expect(withheldAt(new Simulation().watch(4), 2)).toMatchObject({ reason: 'The cache is still filling.' });
  });
});

describe('through a disturbance', () => {
  it.each<[string, (simulation: Simulation) => unknown]>([
    ['a flush', ({ cache }) => cache.items.clear()],
    ['a reset of the counters', ({ cache }) => Object.assign(cache.counters, { hits: 0, misses: 0, evictions: 0 })],
    [
      'a restart',
      ({ cache }) => {
        cache.items.clear();
        Object.assign(cache, { table: 'second', counters: { hits: 0, misses: 0, sets: 0, evictions: 0 } });
      },
    ],
    ['a slice that halves', ({ cache }) => Object.assign(cache, { share: 0.25 })],
    ['a slice that doubles', ({ cache }) => Object.assign(cache, { share: 1 })],
    ['a gap of many turnovers', (simulation) => simulation.play(30_000)],
    [
      'a clock that is put back',
      ({ turnover, cache }) => turnover.add({ ...cache.census(), takenAt: cache.now - 5000 }),
    ],
  ])('the curve stays right after %s', (_, disturb) => {
    const simulation = new Simulation().watch(80);
    disturb(simulation);
    expectRight(simulation.watch(3), [2, 4]);
    expectRight(simulation.watch(40), [2, 4]);
  });

  it('starts again when the limit changes', () => {
    const simulation = new Simulation().watch(80);
    simulation.cache.room = 800;
    expect(curveIn(simulation.watch(1))).toMatchObject({ points: null, censuses: 1 });
    expectRight(simulation.watch(100), [2, 4]);
  });

  it('goes on from what it saved, and starts afresh from what it cannot read', () => {
    const [steady, restarted] = [new Simulation().watch(30), new Simulation().watch(15)];
    const saved = restarted.turnover.save();
    restarted.turnover = new Turnover(Buffer.concat([Buffer.of(0), saved]).subarray(1));
    expect(curveIn(restarted.watch(15))).toEqual(curveIn(steady));
    for (const damaged of [saved.subarray(0, 500), new Uint8Array(), Buffer.from('nonsense')])
      expect(curveOf([new Turnover(damaged)], 100).censuses).toBe(0);
  });
});

describe('what is withheld', () => {
  const under = (policy: string | null, traffic = skewed) => {
    const simulation = new Simulation(traffic);
    simulation.cache.policy = policy;
    return simulation.watch(50);
  };

  it.each([
    [null, [0.5], /memcached does not note every read/],
    ['allkeys-lfu', [0.5], /Under allkeys-lfu/],
    ['volatile-lru', [0.5], /keys without a TTL/],
    ['allkeys-random', [0.5, 2, 4], /Under allkeys-random/],
    ['volatile-ttl', [0.5, 2, 4], /Under volatile-ttl/],
  ])('under the policy %s', (policy, factors, reason) => {
    const simulation = under(policy);
    expect(curveIn(simulation).withheld).toEqual(
      factors.map((factor) => ({
        limitBytes: sizeIn(simulation, factor),
        reason: expect.stringMatching(reason),
        learning: false,
        expectedAt: null,
      })),
    );
  });

  it('where most keys are deleted', () => {
    const deleting: Traffic = (cache, draw, step) => {
      cache.read(draw(50_000));
      cache.set(-1 - step);
      cache.items.delete(299 - step);
    };
    expect(withheldAt(under('allkeys-lru', deleting), 2)?.reason).toMatch(/deleted/);
  });

  it('where keys are rewritten without a miss', () => {
    const rewriting: Traffic = (cache, draw, step) => (step % 2 ? cache.set(step % 3000) : cache.read(draw(50_000)));
    expect(withheldAt(under('allkeys-lru', rewriting).watch(50), 4)?.reason).toMatch(/stored without a miss/);
  });

  it('where the censuses are too far apart', () => {
    const simulation = new Simulation().watch(10, 5000);
    expect(withheldAt(simulation, 2)?.reason).toMatch(/more often/);
    expect(curveIn(simulation).points).toHaveLength(1);
  });

  it('without a limit', () => {
    expect(curveOf([new Simulation().watch(5).turnover], null)).toMatchObject({
      points: null,
      notes: [expect.stringMatching(/no memory limit/)],
    });
  });

  it('is nothing for a cache with room to spare, whose curve is flat', () => {
    const simulation = new Simulation((cache, draw) => cache.read(draw(200), 60)).watch(20);
    const { points, withheld } = curveIn(simulation);
    expect(withheld).toEqual([]);
    expect(new Set(points?.map(({ hitRatio }) => hitRatio)).size).toBe(1);
  });
});
