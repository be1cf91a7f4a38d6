import { expect, onTestFinished, test, vi } from 'vitest';
import { Poller } from './poller';
import { Turns } from './turns';

test('rounds that a busy process could not begin are counted as missed', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const poller = new Poller({ clusters: [] }, () => {});
  onTestFinished(() => {
    poller.stop();
    clock.mockRestore();
    vi.useRealTimers();
  });
  poller.start(1000);
  for (now of [1000, 2400, 5500]) await vi.advanceTimersByTimeAsync(1000);
  expect(poller.health).toEqual({ rounds: 4, missedPolls: 2, lastRoundMs: 0 });
});

test('replies are read between turns', async () => {
  const turns = new Turns();
  const order = [];
  const ask = () => {
    order.push('asked');
    setImmediate(() => order.push('read'));
  };
  await Promise.all(Array.from({ length: 100 }, () => turns.take().then(ask)));
  expect(order.indexOf('read')).toBeLessThan(order.lastIndexOf('asked'));
});
