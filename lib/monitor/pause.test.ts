import { expect, onTestFinished, test, vi } from 'vitest';
import { Fault } from '@/lib/model/fault';
import { readingAt } from './testing/readings';
import { WatchClock } from './watch-clock';
import { WatchedNode } from './watched-node';

function clocks() {
  const at = { steady: 0, wall: 1e12 };
  const spies = [
    vi.spyOn(performance, 'now').mockImplementation(() => at.steady),
    vi.spyOn(Date, 'now').mockImplementation(() => at.wall),
  ];
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
  });
  return (steady, wall = steady) => Object.assign(at, { steady: at.steady + steady, wall: at.wall + wall });
}

test.each([
  ['an ordinary tick', 300, 300, 300, 0],
  ['a stopped process', 20_000, 20_000, 250, 1],
  ['a sleeping machine', 100, 3_600_000, 100, 1],
  ['a date that is set back', 250, -3_600_000, 250, 0],
])('the time watched across %s', (_, steady, wall, watched, pauses) => {
  const pass = clocks();
  const afterPause = vi.fn();
  const clock = new WatchClock(afterPause);
  pass(steady, wall);
  expect([clock.now(), afterPause.mock.calls.length]).toEqual([watched, pauses]);
});

test.each([
  [1, { status: 'up', current: { metrics: { latencyMs: null } } }],
  [Infinity, { status: 'down' }],
])('a poll that times out across a pause is tried once more (%d time out)', async (timeouts, state) => {
  let reads = 0;
  const read = async () => {
    node.afterPause(20_000);
    if (++reads <= timeouts) throw new Fault('timeout', 'No answer.');
    return readingAt(0);
  };
  const node = new WatchedNode({ read }, 1000);
  await node.poll();
  expect([reads, node]).toMatchObject([2, state]);
});

test("a night's evictions are not taken for those of one poll", async () => {
  const pass = clocks();
  let evictions = 0;
  const read = async () => readingAt(performance.now() / 1000, { counters: { evictions } });
  const node = new WatchedNode({ read, capabilities: () => ({ slabs: { available: false } }) }, 1000);
  const rates = [];
  for (const wall of [1000, 1000, 28_800_000, 1000]) {
    pass(1000, wall);
    evictions += wall / 1000;
    await node.poll();
    rates.push(node.current.metrics.evictionsPerSec);
  }
  expect(rates).toEqual([null, 1, null, 1]);
});
