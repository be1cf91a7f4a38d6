import { expect, it } from 'vitest';
import { realHitRatio, Simulation, type Traffic } from './testing/simulated-cache';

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

it('gives the cost of victims that are wanted again', () => {
  const traffic: Traffic = (cache, draw) => cache.read(draw(2500));
  const { turnover } = new Simulation(traffic).watch(150);
  expect(Math.abs((turnover.effect?.hitRatioCost ?? 0) - (1 - realHitRatio(traffic, 1000)))).toBeLessThan(0.02);
  expect(turnover.effect?.returnedShare).toBeGreaterThan(0.85);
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
