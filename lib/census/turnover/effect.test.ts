import { expect, it } from 'vitest';
import { realHitRatio, Simulation, skewed, type Traffic } from './testing/simulated-cache';

/** Ten new keys a second through a cache of 1,000, so that each stays for 100 s, beside one hot key. */
const routine: Traffic = (cache, _, step) => {
  cache.read(1);
  cache.set(-1 - step);
};

it('knows nothing after one census', () => {
  const { turnover } = new Simulation(routine).watch(1, 2000);
  expect([turnover.effect, turnover.turnoverSec]).toEqual([null, null]);
});

it('gives the age and namespace of victims that nobody wants again, at no cost', () => {
  const { turnover } = new Simulation(routine).watch(30, 100);
  expect(turnover.effect).toMatchObject({
    victimIdleSec: expect.closeTo(100, -1),
    returnedShare: 0,
    hitRatioCost: expect.closeTo(0, 4),
    victims: [{ namespace: 'other:', share: expect.closeTo(1) }],
  });
  expect(turnover.turnoverSec).toBeCloseTo(100, -1);
});

it('gives bounds while the ghosts fill, and then a cost that holds still at the gain of twice the memory', () => {
  const gain = realHitRatio(skewed, 2000) - realHitRatio(skewed, 1000);
  const simulation = new Simulation(skewed);
  simulation.play(30_000);
  const early = simulation.watch(4).turnover.effect;
  expect(early?.hitRatioCost).toBeNull();
  expect(early?.leastCost).toBeGreaterThan(0);
  expect(early?.leastCost).toBeLessThan(gain);
  expect(early?.mostCost).toBeGreaterThan(gain);
  const costs = Array.from({ length: 60 }, () => simulation.watch(1).turnover.effect?.hitRatioCost ?? []).flat();
  expect(costs.length).toBeGreaterThan(30);
  for (const cost of costs) expect(Math.abs(cost - gain)).toBeLessThan(0.03);
});

it('bounds the cost of unwanted victims closely long before a turnover has passed', () => {
  const simulation = new Simulation((cache, _, step) => {
    cache.counters.hits += 9;
    cache.read(-1 - step);
  }, 10_000);
  simulation.play(10_000);
  const { effect } = simulation.watch(6, 600).turnover;
  expect(effect).toMatchObject({ hitRatioCost: null, leastCost: 0 });
  expect(effect?.mostCost).toBeLessThan(0.01);
});

it('shows a surge at the next census, although it saw few of the victims', () => {
  const simulation = new Simulation(routine).watch(30, 100);
  simulation.traffic = (cache, _, step) => {
    for (let count = 0; count < 100; count++) cache.read(100 * step + count);
  };
  const { turnover } = simulation.watch(1, 100);
  expect(turnover.effect?.victimIdleSec).toBeLessThan(2);
  expect(turnover.effect?.hitRatioCost).toBeNull();
  expect(turnover.turnoverSec).toBeLessThan(2);
});

it.each<[string, Traffic]>([
  ['expired', (cache, _, step) => cache.set(step, 20)],
  [
    'were deleted',
    (cache, _, step) => {
      cache.set(step);
      cache.items.delete(step - 500);
    },
  ],
])('takes no keys that %s for victims', (_, traffic) => {
  const { turnover } = new Simulation(traffic).watch(30, 100);
  expect(turnover.effect).toMatchObject({ sampledVictims: 0, victimIdleSec: null, victims: [] });
  expect(turnover.turnoverSec).toBeNull();
});

it('names the victims, but not their age, under LFU', () => {
  const simulation = new Simulation(routine);
  simulation.cache.policy = 'allkeys-lfu';
  const { effect } = simulation.watch(30, 100).turnover;
  expect(effect).toMatchObject({ victimIdleSec: null, victims: [{ namespace: 'other:' }] });
});
