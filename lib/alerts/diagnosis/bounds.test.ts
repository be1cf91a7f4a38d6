import { expect, onTestFinished, test, vi } from 'vitest';
import { seeded } from '@/lib/demo/random';
import { Fault } from '@/lib/model/fault';
import { Trail } from './trail';
import { VictimTally } from './victim-tally';
import { VictimWatch } from './victim-watch';

test('a flood is mostly passed over, and its late victims weigh as much as its early ones', () => {
  const { below } = seeded(6);
  const tally = new VictimTally(() => below(2 ** 32) / 2 ** 32);
  for (let at = 0; at < 400_000; at++) {
    if (tally.wants()) tally.add(Buffer.from(`${at < 100_000 ? 'early' : 'late'}:${at}`));
  }
  const { size, weight, namespaces } = tally.take();
  expect(size).toBeLessThan(4000);
  expect(namespaces.get('late:') / weight).toBeCloseTo(0.75, 1);
  expect(tally.take().size).toBe(0);
});

test('keeps few namespaces, and nothing of a key that has none', () => {
  const tally = new VictimTally();
  const word = (at) => `name${[...String(at)].map((digit) => 'ghijklmnop'[digit]).join('')}`;
  tally.add(Buffer.from('secrettoken'));
  for (let at = 0; at < 5000; at++) tally.add(Buffer.from(`${word(at)}:1`));
  const { size, namespaces } = tally.take();
  expect([size, namespaces.size]).toEqual([5001, 32]);
  expect([...namespaces.keys()].every((name) => /^name\w+:$/.test(name))).toBe(true);
});

test('a trail loses no count, and stays fine near its end', () => {
  const trail = new Trail((earlier, later) => ({ at: later.at, count: earlier.count + later.count }));
  for (let sec = 1; sec <= 3000; sec++) trail.add({ at: sec * 1000, count: 1 });
  expect(trail.entries).toHaveLength(24);
  expect(trail.entries.reduce((sum, { count }) => sum + count, 0)).toBe(3000);
  expect(trail.entries.filter(({ at }) => at > 2_940_000).length).toBeGreaterThan(7);
});

test('a watch that keeps failing is tried ever less often', async () => {
  vi.useFakeTimers({ toFake: ['performance', 'setTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const tries = [];
  const watch = new VictimWatch({
    async watchEvictions() {
      tries.push(performance.now() / 1000);
      throw new Fault('busy', 'Too many watchers.');
    },
  });
  for (let sec = 0; sec < 200; sec++) {
    watch.open();
    watch.open();
    await Promise.resolve();
    await vi.advanceTimersByTimeAsync(1000);
  }
  expect(tries.slice(1).map((at, index) => at - tries[index])).toEqual([1, 2, 4, 8, 16, 32, 60, 60]);
  expect(watch.whyNone).toBe('Too many watchers.');
});
